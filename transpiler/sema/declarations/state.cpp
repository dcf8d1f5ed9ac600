#include "sema/declarations/state.hpp"

#include "runtime/core/include/stc/arena_layout.hpp"
#include "sema/declarations/addresses.hpp"
#include "text/codes.hpp"

#include <algorithm>

namespace stc::sema {
namespace {

constexpr std::uint64_t stateAlignment = 8;

void layOutArrays(Type& type) {
  if (type.is(TypeKind::Array)) {
    layOutArrays(*type.element);
    layOut(type);
  }
}

} // namespace

void finishLayouts(Context& context) {
  for (Type* type : context.program.structures) {
    for (const Variable* field : type->fields) {
      layOutArrays(*field->type);
    }
    layOut(*type);
  }
  for (Type& type : context.types.all()) {
    layOutArrays(type);
    if (type.size > maxStateBytes &&
        (type.is(TypeKind::Array) ? type.element->size <= maxStateBytes : !context.diagnostics.hasErrors())) {
      context.diagnostics.report(code::limitExceeded, type.where,
                                 "{} takes more than {} MiB; make it smaller", describe(type),
                                 maxStateBytes >> 20U);
    }
  }
}

void layOutState(Context& context) {
  Program& program = context.program;
  if (context.options.dialect.separateAddressTables) {
    packAddressTables(program);
  }
  std::uint64_t end = 0;
  for (Region& image : program.images) {
    image = {end, roundUp(image.size, stateAlignment)};
    end += image.size;
  }
  std::ranges::copy_if(context.statics, std::back_inserter(program.globals),
                       [](const Variable* variable) { return variable->storage == Storage::Global; });
  for (Variable* variable : program.globals) {
    variable->isShared = variable->isShared || !variable->isInstance;
  }
  std::ranges::stable_sort(program.globals, {}, [](const Variable* variable) {
    return std::pair(!variable->isShared, variable->order);
  });
  program.sharedSize = end;
  for (Variable* variable : program.globals) {
    variable->offset = roundUp(end, variable->type->alignment);
    if (end <= maxStateBytes && variable->offset + variable->type->size > maxStateBytes) {
      context.diagnostics.report(code::limitExceeded, variable->where,
                                 "with `{}` the program's data passes {} MiB; make its arrays smaller",
                                 variable->name, maxStateBytes >> 20U);
    }
    end = variable->offset + variable->type->size;
    program.sharedSize = variable->isShared ? end : program.sharedSize;
  }
  // Libraries point at short strings as if they were long ones, so the last must not end the state.
  constexpr std::uint64_t pointerSlack = 256;
  program.arenaOffset = roundUp(end + (context.takesAddresses ? pointerSlack : 1), stateAlignment);
  program.stateSize =
      program.arenaOffset + (program.arenaCapacity > 0 ? rt::arenaSize(program.arenaCapacity) : 0);
}

} // namespace stc::sema
