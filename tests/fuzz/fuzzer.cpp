// The libFuzzer entry point. The program fuzz_NAME runs the parser NAME.
#include <cerrno>
#include <cstdint>

#include "parsers.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::string parser = std::string(program_invocation_short_name).substr(5);
  tdoped::feed_parser(parser, std::string(reinterpret_cast<const char*>(data), size));
  return 0;
}
