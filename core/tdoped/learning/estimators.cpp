#include "tdoped/learning/estimators.h"

#include <numeric>

#include "tdoped/learning/confidence.h"

namespace tdoped {
namespace {

CorrelationEstimate empty_estimate(int modes) {
  return {.correlation = RealMatrix::Zero(Index{2} * modes, Index{2} * modes)};
}

void add_means(const Pairing& pairing, const RealVector& means, RealMatrix& correlation) {
  for (Index k = 0; k < means.size(); ++k) {
    correlation(pairing[2 * k], pairing[2 * k + 1]) += means[k];
    correlation(pairing[2 * k + 1], pairing[2 * k]) -= means[k];
  }
}

/// Deals the shots among all ways to pair the Majoranas from `first` on. Equal pairings come as one
/// request, which is the same in law as drawing a pairing for each copy.
template <class Emit>
void deal_pairings(Pairing& pairing, Index first, Shots shots, Rng& rng, const Emit& emit) {
  const Index partners = std::ssize(pairing) - first - 1;
  if (partners <= 1) {
    emit(pairing, shots);
    return;
  }
  const std::vector<Shots> shares = rng.multinomial(shots, RealVector::Ones(partners));
  for (Index i = 0; i < partners; ++i) {
    if (shares[i] == 0) continue;
    std::swap(pairing[first + 1], pairing[first + 1 + i]);
    deal_pairings(pairing, first + 2, shares[i], rng, emit);
    std::swap(pairing[first + 1], pairing[first + 1 + i]);
  }
}

}  // namespace

double CorrelationEstimate::radius(double delta) const {
  const auto size = static_cast<double>(correlation.rows());
  return bernstein_radius((size - 1) / shots_per_entry, 2 / shots_per_entry,
                          std::log(size / delta));
}

int CorrelationEstimate::suggested_nullity(double delta) const {
  return spectrum_of(correlation).nullity(radius(delta));
}

void CorrelationEstimate::merge(const CorrelationEstimate& other) {
  copies = to_shots(static_cast<double>(copies) + static_cast<double>(other.copies));
  shots_per_entry += other.shots_per_entry;
  correlation += other.shots_per_entry / shots_per_entry * (other.correlation - correlation);
}

std::vector<Pairing> commuting_pairings(int modes) {
  const int circle = 2 * modes - 1;
  std::vector<Pairing> pairings;
  for (int round = 0; round < circle; ++round) {
    Pairing pairing{round, circle};
    for (int step = 1; step < modes; ++step) {
      pairing.insert(pairing.end(), {(round + step) % circle, (round + circle - step) % circle});
    }
    pairings.push_back(pairing);
  }
  return pairings;
}

CorrelationEstimate estimate_by_paulis(MeasurementSource& source, double copies) {
  const int size = 2 * source.modes();
  const double paulis = size * (size - 1.0) / 2;
  const Shots shots = to_shots(copies / paulis);
  CorrelationEstimate estimate = empty_estimate(source.modes());
  estimate.shots_per_entry = static_cast<double>(shots);
  estimate.copies = to_shots(paulis * estimate.shots_per_entry);
  for (int j = 0; j < size; ++j) {
    for (int k = j + 1; k < size; ++k) {
      estimate.correlation(j, k) = source.measure_pair(j, k, shots);
      estimate.correlation(k, j) = -estimate.correlation(j, k);
    }
  }
  return estimate;
}

CorrelationEstimate estimate_by_pairings(MeasurementSource& source, double copies) {
  const int settings = 2 * source.modes() - 1;
  const Shots shots = (to_shots(copies) - 1) / settings + 1;
  std::vector<PairingRequest> requests;
  for (Pairing& pairing : commuting_pairings(source.modes())) {
    requests.push_back({std::move(pairing), shots});
  }
  const std::vector<PairingData> data = source.measure_pairings(requests);
  CorrelationEstimate estimate = empty_estimate(source.modes());
  Shots fewest = data[0].shots;
  for (int i = 0; i < settings; ++i) {
    add_means(requests[i].pairing, data[i].means, estimate.correlation);
    estimate.copies += data[i].shots;
    fewest = std::min(fewest, data[i].shots);
  }
  estimate.shots_per_entry = static_cast<double>(fewest);
  return estimate;
}

CorrelationEstimate estimate_by_shadows(MeasurementSource& source, double copies, Rng& rng) {
  CorrelationEstimate estimate = empty_estimate(source.modes());
  estimate.copies = to_shots(copies);
  // A given pair is in one pairing out of 2n - 1.
  estimate.shots_per_entry = static_cast<double>(estimate.copies) / (2 * source.modes() - 1);
  std::vector<PairingRequest> requests;
  const auto flush = [&] {
    const std::vector<PairingData> data = source.measure_pairings(requests);
    for (std::size_t i = 0; i < data.size(); ++i) {
      const double weight = static_cast<double>(data[i].shots) / estimate.shots_per_entry;
      add_means(requests[i].pairing, weight * data[i].means, estimate.correlation);
    }
    requests.clear();
  };
  Pairing order(estimate.correlation.rows());
  std::iota(order.begin(), order.end(), 0);
  deal_pairings(order, 0, estimate.copies, rng, [&](const Pairing& pairing, Shots shots) {
    requests.push_back({pairing, shots});
    if (requests.size() == 1024) flush();
  });
  flush();
  return estimate;
}

}  // namespace tdoped
