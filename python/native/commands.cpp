// The commands of tdoped/api. Their options and keys come from there, so a new one needs nothing
// here.
#include <csignal>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "arrays.h"
#include "console.h"
#include "long_call.h"
#include "program.h"
#include "records.h"

#include "tdoped/api/operand_value.h"
#include "tdoped/base/console.h"

namespace tdoped::python {
namespace {

using api::Field;
using api::Json;

template <class Number>
py::object number_array(const Json& list) {
  Eigen::VectorX<Number> numbers(std::ssize(list));
  for (Index i = 0; i < numbers.size(); ++i) numbers[i] = list[i].get<Number>();
  return to_array(std::move(numbers));
}

/// An object becomes a record(), and a list of numbers an array.
py::object from_json(const Json& json, const py::object& record) {
  if (json.is_null()) return py::none();
  if (json.is_boolean()) return py::bool_(json.get<bool>());
  if (json.is_number_unsigned()) return py::int_(json.get<std::uint64_t>());
  if (json.is_number_integer()) return py::int_(json.get<std::int64_t>());
  if (json.is_number()) return py::float_(json.get<double>());
  if (json.is_string()) return to_str(json.get_ref<const std::string&>(), "surrogateescape");
  if (json.is_object()) {
    py::object object = record();
    for (const auto& [key, value] : json.items()) object[to_str(key)] = from_json(value, record);
    return object;
  }
  if (!json.empty() && std::all_of(json.begin(), json.end(), std::mem_fn(&Json::is_number))) {
    return std::any_of(json.begin(), json.end(), std::mem_fn(&Json::is_number_float))
               ? number_array<double>(json)
               : number_array<std::int64_t>(json);
  }
  py::list list;
  for (const Json& item : json) list.append(from_json(item, record));
  return list;
}

void bind_report(py::module_& module) {
  using Self = const api::Report&;
  py::class_<api::Report>(module, "Report")
      .def("keys", [](Self self, const py::object& record) { return from_json(self.keys, record); })
      .def("text", [](Self self) { return to_str(self.text); })
      .def("status", [](Self self) { return static_cast<int>(self.status); })
      .def("state", [](Self self) { return self.state; })
      .def("qasm",
           [](Self self) { return self.qasm ? std::optional(long_call(self.qasm)) : std::nullopt; })
      .def("figures",
           [](Self self) {
             py::dict figures;
             for (const auto& [name, draw] : self.figures)
               figures[to_str(name)] = to_panels(long_call(draw));
             return figures;
           })
      .def("tables", [](Self self) { return self.tables; })
      .def("save", [](Self self) {
        long_call([&] {
          self.saves.write();
          return true;
        });
      });
}

/// A list option comes once for each item.
api::Report run_command(const std::string& name, const std::vector<api::Operand>& operands,
                        const std::vector<std::pair<std::size_t, api::Given>>& values) {
  const api::Command& command = *api::find_command(name);
  // It would wait for the locks of the run that it is part of.
  if (command.shares_work && Callback::is_running())
    throw InputError("'" + name + "' cannot be called from inside an experiment or a claim");
  const api::Request request = command.request();
  for (const auto& [place, value] : values) request.fields.at(place).set(value);
  const bool is_watched =
      !Callback::is_running() &&
      (operands.empty() || api::held_in<detail::DeviceOfTexts>(operands[0]) == nullptr);
  return long_call([&] {
    const std::jthread watcher = is_watched ? watch_over(name) : std::jthread();
    return request.run(operands, {.lends_ctrl_c = is_watched});
  });
}

/// Its annotation, in the names of tdoped/_commands.py.
std::string type_of(const Field& field) {
  constexpr std::array kTypes{"bool", "float", "int",       "str | int",
                              "str",  "Path",  "StateLike", "Settings"};
  if (!field.choices.empty()) return fmt::format("Literal['{}']", fmt::join(field.choices, "', '"));
  const std::string type = kTypes.at(static_cast<int>(field.kind));
  return field.range.word == nullptr ? type
                                     : fmt::format("{} | Literal['{}']", type, field.range.word);
}

py::object default_of(const Field& field) {
  if (field.kind == Field::Kind::kSwitch)
    return py::bool_(field.usual && field.read<bool>(*field.usual));
  if (!field.usual) return py::none();
  if (field.kind == Field::Kind::kNumber) return py::float_(field.read<double>(*field.usual));
  const py::str text(api::text_of(*field.usual));
  return field.kind == Field::Kind::kInteger ? py::object(py::int_(text)) : py::object(text);
}

py::dict command_table() {
  py::dict table;
  for (const api::Command& command : api::commands()) {
    py::list options;
    for (const api::Request request = command.request(); const Field& field : request.fields) {
      options.append(py::make_tuple(field.name, type_of(field), default_of(field),
                                    field.use == api::Use::kRequired, field.help));
    }
    table[py::str(command.name)] = options;
  }
  return table;
}

void use_python_console() {
  console() = {[](const std::string& text) noexcept { ask_console("write", text); },
               []() noexcept { return ask_console("redraws"); }};
}

/// As in the compiled program, these two signals end the process at once.
int run_program(const std::vector<std::string>& words) {
  for (const int number : {SIGINT, SIGPIPE}) std::signal(number, SIG_DFL);
  return cli::run_program(words);
}

}  // namespace

void bind_commands(py::module_& module) {
  module.def("use_python_console", use_python_console);
  bind_report(module);
  module.def("command_table", command_table);
  module.def("run_command", run_command);
  module.def("run_program", run_program, py::call_guard<GilReleased>());
  module.def("release_threads", api::release_threads);
}

}  // namespace tdoped::python
