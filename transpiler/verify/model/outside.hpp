// What the world around a PLC may write.
#pragma once

#include "project/compilation.hpp"
#include "verify/model/layout.hpp"
#include "wiring/wiring.hpp"

namespace stc::verify {

/// The PLC's inputs. One that lies inside another is left out.
std::vector<Leaf> findInputs(const ir::Program& program);

/// What an HMI may write: the Modbus server's writable ranges, VAR_ACCESS, the VAR_INPUTs of programs, and
/// the variables in `driven`. Throws a Failure for a name there that means nothing.
std::vector<Leaf> findWritable(const project::Compilation& compilation, const wiring::Wiring& wiring,
                               const Layout& layout, const std::vector<std::string>& driven);

/// Whether the project's C++ can get at variables that it is not passed.
bool externalsReachState(const project::Compilation& compilation);

} // namespace stc::verify
