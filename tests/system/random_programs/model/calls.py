"""Calls of functions, blocks, methods, actions and properties."""
from dataclasses import dataclass, field

from .datatypes import BOOL, Fault, String, Unspecified
from .expressions import Bit, Expression, Place, Target
from .statements import Return, Statement, run_all
from .storage import Cell, Frame, StringView, allocate

DISABLED = None


@dataclass(eq=False)
class Argument:
    pin: object
    value: Expression
    negated: bool = False

    def __str__(self):
        return f"{'NOT ' * self.negated}{self.pin.name} {'=>' if self.pin.is_output else ':='} {self.value}"

    @property
    def is_copied(self):
        """An in-out is passed by reference, unless it is a bit or a string shorter than the pin."""
        is_short = isinstance(self.pin.type, String) and self.value.type.capacity < self.pin.type.capacity
        return is_short or isinstance(self.value, Bit)


@dataclass(eq=False)
class Call(Expression):
    """`routine` is what the receiver's declared type has. Without a receiver, a method is one of THIS."""
    routine: object
    receiver: Place = None
    arguments: list = field(default_factory=list)
    by_position: bool = False
    of_super: bool = False
    enable: Expression = None
    enable_out: Place = None

    @property
    def type(self):
        return self.routine.result and self.routine.result.type

    def callee(self):
        receiver = "SUPER^" if self.of_super else self.receiver
        if self.routine.kind == "BODY":
            return str(receiver)
        return f"{receiver}.{self.routine.name}" if receiver else self.routine.name

    def __str__(self):
        if self.routine.kind == "GET":
            return self.callee()
        parts = [f"EN := {self.enable}"] if self.enable else []
        parts += [str(argument.value if self.by_position else argument) for argument in self.arguments]
        parts += [f"ENO => {self.enable_out}"] if self.enable_out else []
        return f"{self.callee()}({', '.join(parts)})"

    def resolve(self, frame):
        """The instance, and the routine that its actual type has."""
        if self.routine.kind == "FUNCTION" or self.of_super:
            return frame.this, self.routine
        this = self.receiver.locate(frame) if self.receiver else frame.this
        return this, this.type.visible_routines()[self.routine.key]

    def evaluate(self, frame):
        try:
            this, routine = self.resolve(frame)
        except Fault as fault:
            if self.enable:
                raise Unspecified("a fault in finding the instance, which EN may guard") from fault
            raise
        variables = new_variables(routine)
        calls_instance = routine.kind == "BODY" and not self.of_super
        pins = this.parts if routine.kind == "BODY" else variables
        pins.setdefault("ENO", Cell(BOOL, True))
        result = DISABLED
        if self.enable and not self.enable.evaluate(frame):
            pins["ENO"].write(False)
        else:
            arguments = sorted(self.arguments, key=lambda argument: argument.pin.position)
            copies = pass_in(arguments, pins, frame)
            if calls_instance:
                pins["ENO"].write(True)
                for name, edge in this.edges.items():
                    edge.detect(pins[name].read())
            result = run_routine(routine, Frame(frame.memory, this, variables))
            release([variable for variable in routine.variables if not variable.is_output], variables)
            pass_out(arguments, pins, copies, frame)
        if self.enable_out:
            value = pins["ENO"].read()
            self.enable_out.locate(frame).write(value)
        release(routine.variables, variables)
        return result


def new_variables(routine):
    return {variable.name: allocate(variable.type, variable.initial)
            for variable in routine.variables if variable.is_temporary}


def release(declared, variables):
    for variable in declared:
        if variable.is_temporary:
            variables[variable.name].release()


def locate_in_out(place, frame):
    try:
        return place.locate(frame)
    except Fault as fault:
        if isinstance(place, Target):
            raise Unspecified("a null reference as an in-out, which may fault only where it is used") from fault
        raise


def pass_in(arguments, pins, frame):
    """Returns each in-out that is a copy, with its first value and its original, by pin."""
    copies = {}
    for argument in arguments:
        pin = argument.pin
        if pin.is_in_out:
            original = locate_in_out(argument.value, frame)
            if argument.is_copied:
                pins[pin.name] = Cell(pin.type, pin.type.fit(original.read()))
                copies[pin] = pins[pin.name], pins[pin.name].read(), original
            else:
                pins[pin.name] = StringView(original, pin.type) if isinstance(pin.type, String) else original
        elif not pin.is_output:
            pins[pin.name].write(argument.value.evaluate(frame))
    return copies


def pass_out(arguments, pins, copies, frame):
    for argument in arguments:
        if argument.pin in copies:
            copy, first_value, original = copies[argument.pin]
            if copy.read() != first_value:
                original.write(copy.read())
            copy.release()
        elif argument.pin.is_output:
            value = pins[argument.pin.name].read()
            argument.value.locate(frame).write(not value if argument.negated else value)


def run_routine(routine, frame):
    frame.memory.routines_run.add(routine)
    try:
        run_all(routine.body, frame)
    except Return:
        pass
    return routine.result and frame.variables[routine.result.name].read()


@dataclass(eq=False)
class CallStatement(Statement):
    call: Call

    def __str__(self):
        return f"{self.call};"

    def run(self, frame):
        self.call.evaluate(frame)


@dataclass(eq=False)
class PropertyAssignment(Statement):
    setter: Call
    value: Expression

    def __str__(self):
        return f"{self.setter.callee()} := {self.value};"

    def run(self, frame):
        value = self.value.evaluate(frame)
        this, routine = self.setter.resolve(frame)
        variables = new_variables(routine)
        variables[routine.name].write(value)
        run_routine(routine, Frame(frame.memory, this, variables))
        release(routine.variables, variables)
