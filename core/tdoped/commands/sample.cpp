#include "tdoped/commands/sample.h"

#include "tdoped/io/counts_file.h"

namespace tdoped::commands {

Samples sample(const Operand& state, const InputOptions& options, const ShotOptions& shots) {
  return with_inputs(options.in_any_encoding(), [&](Inputs& inputs) {
    const EncodedState loaded = inputs.encoded_state(state);
    const int modes = modes_of(loaded.state);
    const double outcomes = std::min(static_cast<double>(shots.shots), std::ldexp(1.0, modes));
    options.memory.require(outcomes * 4 * (modes + 100), "the table of counts");
    Rng rng(shots.seed);
    const Counts counts =
        with_readout_flips(loaded.sample(shots.shots, rng), shots.readout_error, rng);
    return Samples{{}, in_bit_order(counts, options.bit_order)};
  });
}

}  // namespace tdoped::commands
