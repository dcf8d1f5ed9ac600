// The shapes that the modules share. Only the type checker reads this file.

/**
 * What the server knows from the sources.
 * @typedef {object} Project
 * @property {string} name
 * @property {string} sources the hash that a PLC built from them reports
 * @property {boolean} readOnly
 * @property {SourceFile[]} files
 * @property {{name: string, base: string, members: Member[]}[]} types
 * @property {Member[]} roots globals and program instances
 * @property {[path: string, type: string][]} emptyInstances those that have no variables
 * @property {Record<string, string>} addresses of inputs and outputs, by their names in lower case
 * @property {Term[]} terms
 * @property {Assignment[]} assignments
 * @property {MachineView[]} views
 * @property {string[]} viewProblems
 * @property {string[]} lists the names of global lists, in lower case
 * @property {{name: string, unit: string, svg: string, steps: string[], tapCount: number}[]} charts
 * @property {Drawing[]} drawings
 */

/**
 * A ladder or a block diagram.
 * @typedef {object} Drawing
 * @property {string} name
 * @property {string} block the POU whose instances run it; empty for a function
 * @property {string} pou the name under which the PLC knows its taps
 * @property {number} tapCount
 * @property {string[]} locals variables that live only during a call
 * @property {number} width
 * @property {{height: number, svg: string, places: [number, string, number, string, string][]}[]} strips a place is an
 *   element's index, its file and line, the name that messages give it, and its text
 * @property {[string, ...number[]][]} signals `tap` with a tap's number; `and`, `or`, `not` or `first`
 *   with indices of signals
 */

/**
 * Lines and columns count from 1, columns in characters.
 * @typedef {object} SourceFile
 * @property {string} path
 * @property {string} text
 * @property {{line: number, name: string}[]} units
 * @property {[string, number, number, number, number][]} colours a kind, and the line and column of its start and end
 * @property {[number, number, number][]} readings the line and column just past a variable's name, and its term
 */

/** @typedef {[name: string, type: string, comment?: string, address?: string]} Member */

/**
 * A node of an expression. Its operands, and every number that stands for a term, are positions in `terms`.
 * A place starts with a `name`, or where that is known, with the instance's `own` variable or a `global`.
 * @typedef {[op: string, text: string, operands: number[]]} Term
 */

/**
 * A statement that writes `value` to `target` when all its conditions hold. If the value is an `invocation`, it
 * calls the target instead.
 * @typedef {{unit: string, remark: string, file: string, line: number, element: string, target: number,
 *            value: number, conditions: number[], isInLoop: boolean}} Assignment
 */

/** @typedef {{name: string, root: Shape, styles: string}} MachineView */

/** @typedef {{tag: string, attributes?: Record<string, string>, style?: string, bindings?: Binding[],
 *             children?: (Shape | string)[]}} Shape */

/**
 * `texts` has the colour for each term, a button's value while it is pressed, or the enumerator to set.
 * @typedef {{name: string, terms: number[], texts: string[]}} Binding
 */

/** @typedef {{name: string, type: string, kind: string, marks: string[], comment?: string,
 *             address?: string}} Variable */

/** @typedef {{name: string, direction: string, card: string, chip: string, port: string, bit: number,
 *             inverted: boolean}} Line */

/**
 * Times are nanoseconds.
 * @typedef {object} Status
 * @property {string} state
 * @property {string} driver
 * @property {string} sources
 * @property {string} process
 * @property {number} cycle
 * @property {{name: string, interval: number, overruns: number, mean: number, longest: number}[]} tasks
 * @property {{file: string, line: number, text: string, instance: string, cycle: string, element: string}
 *   | undefined} fault
 * @property {{name: string, value: string}[]} held outputs that a stopped program has left at unsafe values
 * @property {{name: string, value: string}[]} unfit inputs that read what their types do not have
 * @property {string} retain `ok`, or why retained values are not saved
 * @property {string[] | undefined} replay of a replay: the first, last and present step, cycle, calendar time and task
 * @property {Device[]} devices
 * @property {{on: number, unacknowledged: number} | undefined} alarms how many; nothing in a program without any
 * @property {string} safeValues `pending`, `delivered` or `undelivered`; empty while outputs are driven
 */

/** @typedef {{name: string, state: string, age: number | undefined, requests: number, timeouts: number,
 *             linkErrors: number, refusals: number, safeValues: string, problem: string}} Device */

export {};
