#pragma once

#include <utility>

#include "tdoped/operators/sums.h"

namespace tdoped::detail {

using ModePair = std::pair<int, int>;

/// c + sum h_pq a_p^dag a_q + (1/2) sum (pq|rs) a_p^dag a_r^dag a_s a_q, for real integrals with
/// h_pq = h_qp and (pq|rs) = (qp|rs) = (rs|pq). Each is added once, and stands for its equals.
///
/// Under such sums a_p^dag a_q is (delta_pq + i gamma_2p gamma_2q+1) / 2, so an integral makes four
/// strings where its ladder operators would make 128.
class IntegralSum {
 public:
  void add_constant(double value) { sum_.add({}, value); }
  void add(ModePair pq, double value);
  void add(ModePair pq, ModePair rs, double value);

  [[nodiscard]] MajoranaSum sum() && { return std::move(sum_); }

 private:
  void add_hop(int p, int q, double value);
  void add_two_hops(int p, int q, int r, int s, double value);

  MajoranaSum sum_;
};

}  // namespace tdoped::detail
