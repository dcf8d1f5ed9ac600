#include "cli/picture_arguments.hpp"

#include "project/files.hpp"
#include "report/waveform.hpp"

#include <fstream>

namespace stc::cli {

void PictureArguments::protectSources() const {
  for (const std::string& path : {vcd_, plot_}) {
    project::refuseToReplaceSource(path);
  }
}

bool PictureArguments::wouldReplace(const std::filesystem::path& file) const {
  std::error_code ignored;
  return std::filesystem::equivalent(vcd_, file, ignored) ||
         std::filesystem::equivalent(plot_, file, ignored);
}

Status PictureArguments::runAndDraw(toolchain::Words command, const std::string& title) const {
  if (!anyGiven()) {
    toolchain::execProgram(command);
  }
  const project::TemporaryFolder folder;
  const std::filesystem::path changes = folder.path() / "waveform";
  toolchain::append(command, {"--waveform", changes});
  const int status = toolchain::runAttached(command);
  std::ifstream stream(changes);
  if (const std::optional<draw::Waveform> waveform = report::readWaveform(stream)) {
    if (!vcd_.empty()) {
      project::writeFile(vcd_, report::waveformAsVcd(*waveform, title));
    }
    if (!plot_.empty()) {
      project::writeFile(plot_, draw::waveformAsSvg(*waveform, title));
    }
  }
  return status > toolchain::signalStatus ? Status::Fault : static_cast<Status>(status);
}

} // namespace stc::cli
