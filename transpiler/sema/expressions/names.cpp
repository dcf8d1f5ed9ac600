// Looks names up: variables, members, programs and functions.
#include "sema/analysis/warnings.hpp"
#include "sema/declarations/addresses.hpp"
#include "sema/declarations/declarations.hpp"
#include "sema/expressions/calls.hpp"
#include "sema/expressions/conversions.hpp"
#include "sema/expressions/expressions.hpp"
#include "sema/expressions/unsupported_names.hpp"
#include "syntax/libraries.hpp"
#include "syntax/make.hpp"

#include <algorithm>

namespace stc::sema {
namespace {

using syntax::Section;

/// A declared name has at most this many parts: `Space.Inner.Type.Value`.
constexpr std::size_t maxNameParts = 8;

bool isCallable(const Type& type) {
  return type.is(TypeKind::Block) || type.is(TypeKind::Error) ||
         (type.is(TypeKind::Reference) && isCallable(*type.element));
}

/// Resolves `a.b.c` from left to right. A declared name may hold dots, so each step tries the longest first.
class PathResolver {
public:
  PathResolver(Binder& binder, Use use, Type* hint)
      : binder_(binder), context_(binder.context), use_(use), hint_(hint) {}

  LookupResult resolve(const syntax::Expression& expression) {
    const syntax::Expression* start = &expression;
    while (const auto* member = std::get_if<syntax::Member>(&start->node)) {
      parts_.push_back(member->member);
      start = member->object.get();
    }
    const auto* identifier = std::get_if<syntax::Identifier>(&start->node);
    const auto* address = std::get_if<syntax::DirectAddress>(&start->node);
    if (identifier != nullptr || address != nullptr) {
      parts_.push_back({identifier != nullptr ? identifier->name : address->text, start->where});
    }
    std::ranges::reverse(parts_);
    where_ = start->where;
    skipsLocals_ = identifier != nullptr && identifier->isGlobal;

    LookupResult meaning;
    if (identifier != nullptr || address != nullptr) {
      meaning = resolveStart(address != nullptr);
    } else {
      meaning.value = bind(binder_, *start);
      // Only `SUPER^` binds to a bare base.
      meaning.exact = meaning.value->is(Op::Base);
    }
    while (next_ < parts_.size() && meaning.value != nullptr) {
      meaning = resolveMember(meaning);
    }
    if (meaning.method != nullptr && use_ != Use::Call) {
      return {binder_.error(code::typeMismatch, where_, "`{}` is a method; call it with `()`",
                            parts_.back().text)};
    }
    return meaning;
  }

private:
  /// The next `count` parts as one name.
  [[nodiscard]] std::string joined(std::size_t count) const {
    std::string name = parts_[next_].text;
    for (std::size_t index = 1; index < count; ++index) {
      name += "." + parts_[next_ + index].text;
    }
    return name;
  }

  /// Tries a lookup on the longest name first, and moves past the one that it finds.
  template <class Lookup>
  std::optional<LookupResult> longestMatch(Lookup lookup) {
    const Location before = where_;
    for (std::size_t count = std::min(parts_.size() - next_, maxNameParts); count > 0; --count) {
      isLast_ = next_ + count == parts_.size();
      lastTried_ = next_ + count - 1;
      where_ = before.including(parts_[lastTried_].where);
      if (std::optional<LookupResult> meaning = (this->*lookup)(joined(count))) {
        next_ += count;
        return meaning;
      }
    }
    where_ = before;
    return std::nullopt;
  }

  /// Notes what the name that is being tried refers to.
  template <class Target>
  void noteReference(const Target& target) {
    using enum Reference::Role;
    const bool isWritten = use_ == Use::Write && isLast_;
    const Reference::Role role = use_ == Use::Call && isLast_ ? Call : isWritten ? Write : Read;
    context_.references.note(parts_[lastTried_].where, role, target);
  }

  void noteVariable(const Variable& variable) {
    // `fill.X` is one variable, and `fill` is the name that its step declares.
    if (lastTried_ > next_ && variable.syntax != nullptr &&
        variable.syntax->name.text.find('.') != std::string::npos) {
      context_.references.note(parts_[lastTried_ - 1].where, Reference::Role::Read, variable);
    } else {
      noteReference(variable);
    }
  }

  LookupResult resolveStart(bool isAddress) {
    for (const auto lookup : {&PathResolver::local, &PathResolver::global, &PathResolver::implied,
                              &PathResolver::declared, &PathResolver::listed}) {
      if (std::optional<LookupResult> meaning = longestMatch(lookup)) {
        return *meaning;
      }
    }
    const std::string whole = joined(parts_.size());
    next_ = parts_.size();
    if (isAddress) {
      return {binder_.place(directVariable(binder_, whole, where_), where_)};
    }
    if (use_ == Use::Call &&
        (parts_.size() == 1 || (parts_.size() == 2 && isShippedPrefix(*binder_.scope, parts_[0].text)))) {
      return {.undeclared = whole};
    }
    reportUnknownStart(whole);
    return {binder_.invalid(where_)};
  }

  /// The start of a path, if it lies in a library whose source the project does not have: `Tc2_MC2.MC_Power`.
  [[nodiscard]] std::string nameInForeignLibrary(std::string_view whole) const {
    for (const syntax::LibraryReference& library : librariesOf(*binder_.scope)) {
      const std::string_view rest = syntax::afterPrefix(whole, library.prefix);
      if (library.kind != syntax::LibraryReference::Kind::Source && !rest.empty()) {
        return qualified(library.prefix, rest.substr(0, rest.find('.')));
      }
    }
    return {};
  }

  void reportUnknownStart(const std::string& whole) {
    const Symbol* symbol = context_.declarations.first(parts_[0].text, *binder_.scope);
    Type* type = symbol == nullptr ? nullptr : findType(binder_, parts_[0].text);
    if (type != nullptr && type->is(TypeKind::Enum) && parts_.size() > 1) {
      bind(binder_,
           *syntax::Make(parts_[1].where).expression(syntax::EnumValue{parts_[0].text, parts_[1].text}));
    } else if (symbol != nullptr && symbol->origin == syntax::Origin::Project) {
      binder_.error(code::typeMismatch, where_, "`{}` is {}", symbol->name,
                    type == nullptr ? "a function; call it with `()`"
                                    : "a type; declare a variable of it, and use that");
    } else if (const std::string name = nameInForeignLibrary(whole); !name.empty()) {
      reportUnknown(binder_, {.words = "name", .mayBeVendors = true}, name, where_,
                    [&] { return visibleNames(binder_); });
    } else if (use_ == Use::Call && isVendorsLibrary(parts_[0].text)) {
      reportUnknown(binder_, {.words = "function", .mayBeVendors = true}, whole,
                    where_.including(parts_.back().where), [] { return std::vector<std::string>(); });
    } else if (!reportUnknownInPrefix(binder_, parts_)) {
      const bool dotted = binder_.dialect().dottedNames;
      reportUnknown(binder_, {.words = "variable", .mayBeInLibrary = true}, dotted ? whole : parts_[0].text,
                    where_, [&] { return visibleNames(binder_); });
    }
  }

  /// Beside a variable `state : State`, `State.Idle` still means the enumeration's value.
  bool yieldsToEnumeration(const Variable& variable) {
    if (isLast_ || parts_.size() != 2 || !(variable.type->is(TypeKind::Enum) || variable.type->isInteger())) {
      return false;
    }
    Type* type = findType(binder_, parts_[0].text);
    const bool numbersBit = variable.type->isInteger() && isVariableName(binder_, parts_[1].text);
    return type != nullptr && type->is(TypeKind::Enum) && !numbersBit;
  }

  /// A variable does not hide a function of the same name in a call.
  std::optional<LookupResult> variable(Variable* found) {
    typeOf(context_, *found);
    if ((use_ == Use::Call && isLast_ && !isCallable(*found->type)) || yieldsToEnumeration(*found)) {
      return std::nullopt;
    }
    noteVariable(*found);
    if (found->section == Section::External && found->constant && use_ == Use::Write) {
      return LookupResult{binder_.error(
          code::notWritable, where_, "`{}` is declared CONSTANT here; remove that to write it", found->name)};
    }
    return LookupResult{binder_.place(found->standsFor != nullptr ? found->standsFor : found, where_)};
  }

  std::optional<LookupResult> local(const std::string& name) {
    if (skipsLocals_) {
      return std::nullopt;
    }
    if (binder_.earlierEnumerators != nullptr && binder_.earlierEnumerators->contains(name)) {
      return LookupResult{
          binder_.integer(binder_.earlierEnumerators->at(name), binder_.types.anyInteger, where_)};
    }
    if (binder_.unit != nullptr) {
      if (const auto found = binder_.unit->names.find(name); found != binder_.unit->names.end()) {
        if (std::optional<LookupResult> meaning = variable(found->second)) {
          return meaning;
        }
      }
    }
    if (binder_.self == nullptr || !binder_.self->is(TypeKind::Block)) {
      return std::nullopt;
    }
    if (sameName(name, "ENO") && binder_.unit != nullptr && binder_.unit->syntax != nullptr &&
        binder_.unit->kind == UnitKind::Method) {
      binder_.warn(code::ignoredConstruct, where_,
                   "a method has no ENO of its own, so this is the ENO of {}; give the method a result, or "
                   "write THIS.ENO",
                   binder_.self->name);
    }
    if (Variable* found = findMember(context_, *binder_.self, name)) {
      checkAccess(binder_, *found, where_);
      return variable(found);
    }
    return methodOf(binder_.self, name, [&] { return binder_.make(Op::Self, binder_.self, where_); });
  }

  std::optional<LookupResult> globalAmong(const std::vector<Symbol*>& found, const std::string& name) {
    if (found.empty()) {
      return std::nullopt;
    }
    checkSymbolUse(binder_, found, where_);
    const bool inUnit = binder_.unit != nullptr && binder_.unit->syntax != nullptr && !binder_.privileged;
    if (binder_.strict() && inUnit && !found[0]->variable->constant) {
      binder_.error(code::unknownName, where_,
                    "under --strict, the global `{}` needs a VAR_EXTERNAL in this POU", name);
    }
    return variable(found[0]->variable);
  }

  /// stc's libraries see none of the project's names, unless they write `.name`.
  [[nodiscard]] bool reachesIntoProject() const { return skipsLocals_ && binder_.scope->isBuiltIn(); }

  std::optional<LookupResult> global(const std::string& name) {
    if (reachesIntoProject()) {
      return globalAmong(context_.globals.find(name, context_.projectScope), name);
    }
    const std::vector<Symbol*> found = findUnqualified(binder_, context_.globals, name);
    const auto isEnumerator = [&] {
      const std::vector<Symbol*> owners = findUnqualified(binder_, context_.enumerators, name);
      return !owners.empty() && !owners[0]->qualifiedOnly && use_ == Use::Read;
    };
    return !found.empty() && found[0]->qualifiedOnly && isEnumerator() ? std::nullopt
                                                                       : globalAmong(found, name);
  }

  std::optional<LookupResult> listed(const std::string& name) {
    return globalAmong(context_.listedGlobals.find(name, *binder_.scope), name);
  }

  /// THIS, SUPER, NULL, EN, ENO and the values of enumerations.
  std::optional<LookupResult> implied(const std::string& name) {
    Type* self = binder_.self;
    if (sameName(name, "THIS") && self != nullptr) {
      return LookupResult{binder_.make(Op::Self, self, where_)};
    }
    if (sameName(name, "SUPER") && self != nullptr && self->base != nullptr) {
      return LookupResult{.value = binder_.upcast(binder_.make(Op::Self, self, where_), self->base),
                          .exact = true};
    }
    if (sameName(name, "NULL")) {
      return LookupResult{binder_.integer(0, binder_.types.anyPointer, where_)};
    }
    Unit* unit = self != nullptr ? self->unit : binder_.unit;
    if (sameName(name, "ENO") && unit != nullptr && unit->kind != UnitKind::Entry) {
      return variable(enableOut(context_, *unit));
    }
    if (sameName(name, "EN") && unit != nullptr) {
      return LookupResult{binder_.boolean(true, where_)};
    }
    if (!isLast_ || use_ == Use::Call) {
      return std::nullopt;
    }
    const Location qualifier = parts_[lastTried_ == 0 ? 0 : lastTried_ - 1].where;
    const Expr value = findEnumerator(binder_, name, hint_, where_, qualifier);
    return value != nullptr ? std::optional(LookupResult{value}) : std::nullopt;
  }

  /// Functions, programs and their instances.
  std::optional<LookupResult> declared(const std::string& name) {
    if (const auto instance = context_.instances.find(name); instance != context_.instances.end()) {
      return program(instance->second);
    }
    const std::vector<Symbol*> found =
        context_.declarations.find(name, reachesIntoProject() ? context_.projectScope : *binder_.scope);
    if (found.empty() || found[0]->unitSyntax == nullptr) {
      return std::nullopt;
    }
    const syntax::UnitKind kind = found[0]->unitSyntax->kind;
    if (kind == syntax::UnitKind::Program) {
      Type& type = *typeOf(context_, *found[0]);
      if (context_.repeatedPrograms.contains(&type)) {
        return LookupResult{binder_.error(code::ambiguousName, where_,
                                          "{} has several instances; name one of them", type.name)};
      }
      return type.is(TypeKind::Block) ? program(programInstance(context_, type))
                                      : LookupResult{binder_.invalid(where_)};
    }
    if (kind != syntax::UnitKind::Function || use_ != Use::Call || !isLast_) {
      return std::nullopt;
    }
    checkSymbolUse(binder_, found, where_);
    return LookupResult{.functions = found};
  }

  std::optional<LookupResult> program(Variable* instance) {
    noteVariable(*instance);
    if (isPlant(*instance->type->unit->syntax) && !binder_.privileged && !binder_.synthetic) {
      return LookupResult{binder_.error(
          code::notAccessible, where_,
          "`{}` is a plant model, which the PLC does not contain; use the inputs that it drives",
          instance->name)};
    }
    instance->isShared = true;
    return LookupResult{binder_.place(instance, where_)};
  }

  template <class MakeObject>
  std::optional<LookupResult> methodOf(Type* type, const std::string& name, MakeObject object) {
    if (Unit* method = findMethod(context_, *type, name)) {
      checkAccess(binder_, *method, where_);
      noteReference(*method);
      return LookupResult{object(), method};
    }
    const Accessor needed = use_ == Use::Write && isLast_ ? Accessor::Set : Accessor::Get;
    for (const Accessor kind : {needed, Accessor::Get, Accessor::Set}) {
      if (const Unit* accessor = findAccessor(context_, *type, kind, name)) {
        checkAccess(binder_, *accessor, where_);
        noteReference(*accessor);
        return LookupResult{.value = object(), .property = name};
      }
    }
    return std::nullopt;
  }

  std::optional<LookupResult> member(const std::string& name) {
    Type& type = *object_->type;
    Variable* found = findMember(context_, type, name);
    if (found == nullptr && type.scope->isBuiltIn()) {
      found = findMember(context_, type, standardPin(name));
    }
    if (found == nullptr && type.is(TypeKind::Block) && sameName(name, "ENO")) {
      found = enableOut(context_, *type.unit);
    }
    if (found == nullptr) {
      return methodOf(&type, name, [&] { return object_; });
    }
    typeOf(context_, *found);
    checkAccess(binder_, *found, where_);
    noteVariable(*found);
    if (found->section == Section::Output) {
      noteTimerRead(binder_, object_, where_);
    }
    // Within its own instance an edge input is the edge, however it is spelt.
    const auto isOwn = [&] {
      return binder_.self != nullptr && sameStorage(object_, binder_.make(Op::Self, binder_.self, where_));
    };
    if (found->standsFor != nullptr && (found->section == Section::External || isOwn())) {
      found = found->standsFor;
    }
    return LookupResult{found->storage == Storage::Field ? binder_.field(object_, found, where_)
                                                         : binder_.place(found, where_)};
  }

  LookupResult resolveMember(const LookupResult& outer) {
    assert(next_ < parts_.size() && outer.value != nullptr);
    const syntax::Name& name = parts_[next_];
    object_ =
        followReference(binder_, outer.property.empty() ? outer.value : readProperty(binder_, outer, where_));
    Type& type = *object_->type;
    const bool hasMembers = type.is(TypeKind::Struct, TypeKind::Block, TypeKind::Interface);
    if (std::optional<LookupResult> meaning =
            hasMembers && outer.method == nullptr ? longestMatch(&PathResolver::member) : std::nullopt) {
      meaning->exact = outer.exact && (meaning->method != nullptr || !meaning->property.empty());
      return *meaning;
    }
    if (actsAsInteger(binder_, type) && isVariableName(binder_, name.text)) {
      // `word.n`, with a constant that numbers the bit.
      ++next_;
      const std::optional<BigInt> bit = constantInteger(binder_, *syntax::Make::path(name));
      return {bit ? selectPart(binder_, object_, 1, *bit, where_) : binder_.invalid(where_)};
    }
    next_ = parts_.size();
    if (outer.method != nullptr) {
      binder_.error(code::typeMismatch, name.where, "this is a method; call it with `()` before `.{}`",
                    name.text);
    } else if (hasMembers) {
      reportUnknownMember(binder_, type, name);
    } else if (!object_->isError()) {
      binder_.error(code::typeMismatch, name.where, "{} has no members{}", describe(type),
                    type.is(TypeKind::Pointer) ? "; follow it with `^` first" : "");
    }
    return {binder_.invalid(where_)};
  }

  Binder& binder_;
  Context& context_;
  Use use_;
  Type* hint_;
  Location where_;
  std::vector<syntax::Name> parts_;
  std::size_t next_ = 0;
  /// The last part of the name that is being tried.
  std::size_t lastTried_ = 0;
  /// The name being tried reaches to the end of the path.
  bool isLast_ = false;
  /// The path starts with a dot.
  bool skipsLocals_ = false;
  Expr object_ = nullptr;
};

} // namespace

LookupResult resolveName(Binder& binder, const syntax::Expression& expression, Use use, Type* hint) {
  return PathResolver(binder, use, hint).resolve(expression);
}

bool isVariableName(Binder& binder, std::string_view name) {
  return (binder.unit != nullptr && binder.unit->names.contains(name)) ||
         (binder.self != nullptr && findMember(binder.context, *binder.self, name) != nullptr) ||
         binder.context.globals.first(name, *binder.scope) != nullptr;
}

} // namespace stc::sema
