#include "runtime/testing/waveform_writer.hpp"

#include "runtime/os/error.hpp"
#include "runtime/shared/text.hpp"

#include <cerrno>

namespace stc::rt {
namespace {

records::Shape shapeOf(const Type& type) {
  switch (type.kind) {
  case Kind::Bool:
    return records::Shape::Bit;
  case Kind::Signed:
  case Kind::Unsigned:
    return records::Shape::Integer;
  case Kind::Real:
  case Kind::Duration:
    return records::Shape::Real;
  default:
    return records::Shape::Text;
  }
}

} // namespace

RecordFile::RecordFile(std::string path)
    : path_(std::move(path)), file_(std::fopen(path_.c_str(), "we"), std::fclose) {
  if (!file_) {
    fail();
  }
}

void RecordFile::write(std::string_view text) {
  std::fwrite(text.data(), 1, text.size(), file_.get());
}

void RecordFile::close() {
  if (std::ferror(file_.get()) != 0 || std::fclose(file_.release()) != 0) {
    fail();
  }
}

void RecordFile::fail() const {
  throw Error(concat("cannot write ", path_, ": ", describeErrno(errno)));
}

WaveformWriter::WaveformWriter(std::string path, std::vector<Variable> columns)
    : file_(std::move(path)), columns_(std::move(columns)), values_(columns_.size()) {
  for (const Variable& column : columns_) {
    file_.write(
        protocol::encode({std::string(records::signal), column.name,
                          concat(static_cast<int>(shapeOf(*column.type))), concat(column.size() * 8)}));
  }
}

void WaveformWriter::afterScan(int64_t cycle) {
  if (cycle >= cycles_) {
    writeChanges();
  }
  for (std::size_t index = 0; index < columns_.size(); ++index) {
    values_[index] = formatValue(columns_[index]);
  }
  cycles_ = cycle + 1;
}

void WaveformWriter::writeChanges() {
  if (cycles_ == 0) {
    return;
  }
  for (std::size_t index = 0; index < columns_.size(); ++index) {
    if (written_.empty() || written_[index] != values_[index]) {
      file_.write(protocol::encode(
          {std::string(records::change), concat(cycles_ - 1), concat(index), values_[index]}));
    }
  }
  written_ = values_;
}

void WaveformWriter::finish() {
  writeChanges();
  file_.write(protocol::encode({std::string(records::end), concat(cycles_), concat(program.tick)}));
  file_.close();
}

} // namespace stc::rt
