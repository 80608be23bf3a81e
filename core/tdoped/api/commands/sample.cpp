#include <fmt/format.h>

#include "tdoped/api/detail/inputs.h"
#include "tdoped/api/states.h"
#include "tdoped/io/counts_file.h"
#include "tdoped/states/shots/misreading.h"
#include "tdoped/states/shots/shot_tree.h"

namespace tdoped::api {
namespace {

/// A larger table is streamed, where that is possible.
constexpr double kMostTableBytes = 256e6;
/// Up to here the table is small whatever the shots, and its bits are misread all at once.
constexpr int kMostTabledQubits = 18;

/// One job's shots, as tables of bounded size. The counts in all do not depend on that size.
class ShotBlocks {
 public:
  /// Without `bits`, the keys are the qubits.
  ShotBlocks(const EncodedState& state, const SampleOptions& options,
             const detail::ClassicalBits* bits)
      : state_(state), options_(options), bits_(bits) {}

  /// An upper bound, with the text that is made of it.
  [[nodiscard]] double table_bytes() const {
    return std::min(static_cast<double>(*options_.shots), std::ldexp(1.0, qubits_)) * entry_bytes();
  }
  [[nodiscard]] double block_bytes() const { return std::min(kMostTableBytes, memory_.bytes()); }

  void draw_in_blocks(const std::function<void(const Counts&)>& take) const {
    take(draw(block_bytes() / 8 / entry_bytes(), take));
  }
  [[nodiscard]] Counts draw_whole() const {
    memory_.require(table_bytes(), "the table of counts, which -o FILE.csv does not hold,");
    return draw(INFINITY, {});
  }

 private:
  [[nodiscard]] double entry_bytes() const {
    const double classical = bits_ == nullptr ? 0 : 2 * static_cast<double>(bits_->qubits.size());
    return 4.0 * (qubits_ + classical + 100);
  }

  [[nodiscard]] Counts keyed(const Counts& of_qubits, Rng& rng) const {
    const Option<kBitOrder>& order = options_.input.bit_order;
    if (bits_ == nullptr) return in_bit_order(of_qubits, *order);
    return in_bit_order(bits_->read(of_qubits, rng), order.given().value_or(bits_->order));
  }

  /// Returns the last block.
  Counts draw(double most_entries, const std::function<void(const Counts&)>& take) const {
    const bool tabled = qubits_ <= kMostTabledQubits;
    Rng rng(*options_.common.seed);
    Counts block;
    const OutcomeSink keep = [&](const std::string& bits, Shots count) {
      if (!tabled && static_cast<double>(block.size()) > most_entries)
        take(keyed(std::exchange(block, {}), rng));
      block[bits] += count;
      report(count);
    };
    detail::draw_encoded(state_, *options_.shots, rng, [&](const std::string& bits, Shots count) {
      detail::misread_outcome(bits, count, tabled ? 0 : *options_.readout_error, rng, keep);
    });
    if (tabled) block = with_readout_flips(std::move(block), *options_.readout_error, rng);
    return keyed(block, rng);
  }

  void report(Shots more) const {
    done_ += more;
    progress_.update(static_cast<double>(done_) / static_cast<double>(*options_.shots));
  }

  const EncodedState& state_;
  const SampleOptions& options_;
  const detail::ClassicalBits* bits_;
  MemoryLimit memory_ = *options_.common.memory_limit;
  mutable detail::Progress progress_{"shots"};
  int qubits_ = modes_of(state_.state);
  mutable Shots done_ = 0;
};

/// Returns a warning if they are not asked for, and differ from the qubits.
std::optional<std::string> check_bits(const Operand& operand, const detail::CircuitNotes& notes,
                                      bool are_wanted) {
  const detail::ClassicalBits& bits = notes.bits;
  if (are_wanted && !bits.obstacle.empty())
    throw InputError(fmt::format("{}: {}; leave out --measured", operand.string(), bits.obstacle));
  if (are_wanted && !bits.any_is_measured())
    throw InputError(operand.string() +
                     ": it measures into no classical bit; leave out --measured");
  if (are_wanted || !bits.any_is_measured() || bits.are_the_qubits(notes.qubits))
    return std::nullopt;
  return operand.string() +
         ": the keys are all its qubits, which is not what it measures into its "
         "classical bits; --measured gives those";
}

Samples compute_sample(const SampleOptions& options, Call& call) {
  call.idle_without_a_circuit(options.input.tolerance, options.input.encoding);
  StateOptions input = options.input;
  if (*options.measured) input.apply_layout = false;  // The measurements name the device's qubits.
  return with_inputs(call, input, [&](Inputs& inputs) {
    const EncodedState loaded = inputs.encoded_state(call.operands[0]);
    const ShotBlocks blocks(loaded, options, *options.measured ? &inputs.notes().bits : nullptr);
    Samples result;
    if (auto warning = check_bits(call.operands[0], inputs.notes(), *options.measured))
      result.warnings.push_back(std::move(*warning));
    if (const auto& file = options.output.given()) {
      if (static_cast<double>(*options.shots) > kMaxFileShots) {
        result.warnings.push_back(
            fmt::format("{}: with over {:g} shots, tdoped will not read it back", file->string(),
                        kMaxFileShots));
      }
      stream_atomically(*file, [&](const TextSink& write) {
        if (file->string().ends_with(".json")) {
          write(format_counts(blocks.draw_whole()));
          return;
        }
        write("bits,count\n");
        blocks.draw_in_blocks([&](const Counts& block) { write(format_count_rows(block, ',')); });
      });
    } else if (call.front.print && blocks.table_bytes() > blocks.block_bytes()) {
      blocks.draw_in_blocks(
          [&](const Counts& block) { call.front.print(format_count_rows(block, ' ')); });
    } else {
      result.counts = blocks.draw_whole();
    }
    return result;
  });
}

void report_sample(const Samples& result, const SampleOptions& options, const Call&,
                   Report& report) {
  if (options.output.given()) {
    report.put("shots", *options.shots);
    report.put("file", (*options.output).string());
    return;
  }
  // From the sorted map in one step: adding keys to an ordered object one by one is quadratic.
  report.keys["counts"] = Json::object_t(result.counts.begin(), result.counts.end());
  report.text = format_count_rows(result.counts, ' ');  // The text is the counts alone.
}

const Definition kSampleCommand{
    {.name = "sample",
     .operands = "STATE",
     .summary = "Draw exact shots in the computational basis",
     .details =
         "Keys have all qubits, or with --measured all classical bits and a space between "
         "registers.\nThe first is rightmost, unless --bit-order is big.\n"
         "A large job is printed, or written to a .csv, in sorted blocks as its shots come. A key "
         "may then\ncome again in a later block, and its counts add.",
     .example = "tdoped sample examples/doped.qasm --shots 1000",
     .in_any_encoding = true},
    compute_sample,
    report_sample};

}  // namespace

Samples sample(const Operand& state, const SampleOptions& options) {
  return kSampleCommand({state}, options);
}

Command sample_command() { return kSampleCommand.command(); }

}  // namespace tdoped::api
