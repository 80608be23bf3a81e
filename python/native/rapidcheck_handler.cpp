// Debian ships RapidCheck as a static library for programs. Of the objects that the harness needs,
// one cannot go into a shared library. It defines only this function, so with the definition here
// the linker leaves it out.
#include <stdexcept>

#include <rapidcheck/Gen.h>
#include <rapidcheck/gen/detail/GenerationHandler.h>

namespace {

class OutsideAnyGenerator : public rc::gen::detail::GenerationHandler {
 public:
  rc::detail::Any onGenerate(const rc::Gen<rc::detail::Any>& /*generator*/) override {
    throw std::logic_error("a parameter can be drawn only while an instance is generated");
  }
};

}  // namespace

rc::gen::detail::GenerationHandler* rc::gen::detail::param::CurrentHandler::defaultValue() {
  static OutsideAnyGenerator handler;
  return &handler;
}
