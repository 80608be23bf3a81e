#include <algorithm>

#include <fmt/format.h>

#include "tdoped/base/interrupt.h"
#include "tdoped/circuits/engines/gate_engine.h"
#include "tdoped/states/compressed/core_shrinker.h"

namespace tdoped::detail {
namespace {

const std::pair<const MajoranaString, Complex>& largest_term(const NonGaussianGate& gate) {
  return *std::ranges::max_element(gate.unitary.terms(), {},
                                   [](const auto& term) { return std::abs(term.second); });
}

}  // namespace

// A string S is a Gaussian unitary. With W = c S + rest, the part of W psi that is orthogonal to
// S psi is no longer than the rest.
double distance_from_largest_term(const NonGaussianGate& gate) {
  return std::min(1.0, gate.unitary.one_norm() - std::abs(largest_term(gate).second));
}

std::string place_of(const NonGaussianGate& gate) {
  return fmt::format("line {}: at the non-Gaussian gate '{}'", gate.origin.line, gate.origin.name);
}

FrameEngine::FrameEngine(const DopedCircuit& circuit, const CompressedState* start)
    : circuit_(circuit), start_(start) {
  for (const DopedCircuit::Step& step : circuit.steps) {
    if (const auto* gate = std::get_if<NonGaussianGate>(&step)) gates_.push_back(gate);
  }
}

int FrameEngine::most_modes(const MemoryLimit& limit) const {
  return static_cast<int>(std::clamp(std::log2(limit.bytes() / vector_bytes(0, 1.25)), 0.0, 40.0));
}

void FrameEngine::restart() {
  state_ = CompressedState{{}, StateVector()};  // Frees the old state first.
  if (start_ != nullptr) {
    state_ = *start_;
  } else {
    state_ = CompressedState::vacuum(circuit_.modes, MemoryLimit(1e300));
  }
  carried.resize(state_.frame.rows(), 0);
  step_ = 0;
  advance();
}

void FrameEngine::advance() {
  for (; step_ < circuit_.steps.size(); ++step_) {
    check_interrupt();
    const DopedCircuit::Step& step = circuit_.steps[step_];
    if (std::holds_alternative<NonGaussianGate>(step)) return;
    apply_to_rows(step, state_.frame);
    if (carried.cols() > 0) apply_to_rows(step, carried);
  }
}

void FrameEngine::apply_next(const MemoryLimit& limit) {
  state_.apply(std::get<NonGaussianGate>(circuit_.steps[step_]).unitary, limit);
  state_.core.normalise();
  ++step_;
  advance();
}

double FrameEngine::skip_next() {
  const auto& gate = std::get<NonGaussianGate>(circuit_.steps[step_]);
  const MajoranaString& string = largest_term(gate).first;
  for (const int row : string.indices) state_.frame.row(row) *= -1;
  if (string.weight() % 2 == 1) state_.frame *= -1;
  ++step_;
  advance();
  return distance_from_largest_term(gate);
}

RealVector FrameEngine::occupations(double ceiling) {
  if (least_occupation_floor(state_.core) > ceiling + 1e-13) return {};
  return shrinker_.emplace(state_).occupations();
}

CompressedState FrameEngine::finish() {
  state_.error_bound = 0;
  return std::move(state_);
}

}  // namespace tdoped::detail
