// The shapes and the precision of states and correlation matrices in files.
#include <fmt/format.h>

#include "support.h"

#include "tdoped/gaussian/random_gaussian.h"
#include "tdoped/io/arrays/npy.h"
#include "tdoped/io/state_files.h"
#include "tdoped/linalg/normal_form.h"
#include "tdoped/states/random_states.h"

namespace tdoped {
namespace {

using detail::to_npy;

std::filesystem::path array_file(const char* name) {
  return source_path("tests/fixtures/numpy") / name;
}

double to_single(double x) { return static_cast<float>(x); }
double to_six_decimals(double x) { return std::round(x * 1e6) / 1e6; }

ComplexMatrix rounded(const ComplexMatrix& matrix, double (*round)(double)) {
  return matrix.unaryExpr([&](Complex z) { return Complex(round(z.real()), round(z.imag())); });
}

int nullity_of(const CorrelationFile& file) {
  return spectrum_of(file.correlation).nullity(std::max(1e-9, file.resolution));
}

int nullity_of(const StateFile& file) {
  return spectrum_of(file.state).nullity(std::max(1e-9, file.resolution));
}

std::string with_shape(const ComplexVector& entries, const std::string& shape) {
  std::string bytes = to_npy(entries);
  const std::string rest = shape + "}";
  return bytes.replace(bytes.find('('), 20, fmt::format("{:20}", rest));
}

TEST(ArrayShapes, OneWithTwoReadingsIsRefused) {
  EXPECT_THAT(error_of([] { read_state(array_file("batch_of_one.npy")); }),
              AllOf(HasSubstr("(1, 4, 4) has two readings"), HasSubstr("(4, 4) for a density"),
                    HasSubstr("(16,) for a vector")));
  Rng rng(1);
  const ComplexVector pure = random_density_matrix(2, 1, rng).reshaped();
  const ComplexVector vector = random_state(4, rng).amplitudes();
  for (const char* shape : {"(1, 4, 4)", "(4, 4, 1)", "(2, 2, 2, 2)"}) {
    EXPECT_THAT(error_of([&] { parse_state(with_shape(pure, shape)); }), HasSubstr("two readings"));
    EXPECT_EQ(modes_of(parse_state(with_shape(vector, shape))), 4);
  }
  EXPECT_EQ(modes_of(parse_state(with_shape(pure, "(1, 16)"))), 4);
}

TEST(ArrayFiles, CopiedDoublesAgreeWithThoseReadOneByOne) {
  for (const Index columns : {2, 3, 6}) {
    RealMatrix matrix = RealVector::LinSpaced(6 * columns, -1, 2).reshaped(6, columns);
    std::string by_rows = to_npy(matrix);
    by_rows.replace(by_rows.find("True, "), 6, "False,");
    for (const std::string& bytes : {to_npy(matrix), by_rows}) {
      const detail::NpyArray array(bytes);
      EXPECT_EQ(array.real_matrix(), array.complex_matrix().real());
    }
    for (const double bad : {double{NAN}, -double{INFINITY}, 1e101}) {
      matrix(0, 1) = bad;
      EXPECT_THAT(error_of([&] { return detail::NpyArray(to_npy(matrix)).real_matrix(); }),
                  HasSubstr("entry 1 is not finite"));
    }
  }
}

TEST(ArrayFiles, NoPartIsIgnored) {
  const auto error = [](const std::string& bytes) { return error_of([&] { parse_state(bytes); }); };
  const std::string core = to_npy(ComplexVector{{0.6, 0.8}});
  EXPECT_THAT(error(core + core), HasSubstr("160 bytes follow"));
  const auto saved = [&](const std::string& name, const std::string& array) {
    return detail::to_npz({{"format_version", to_npy(std::int64_t{1})},
                           {"frame", to_npy(RealMatrix{{1, 0}, {0, 1}})},
                           {"core", core},
                           {name, array}});
  };
  EXPECT_THAT(error(saved("error_bound", to_npy(-0.1))), HasSubstr("error_bound: it is negative"));
  EXPECT_THAT(error(saved("error_bound", to_npy(double{NAN}))), HasSubstr("error_bound: entry 0"));
  EXPECT_THAT(error(saved("error_bound", core)), HasSubstr("2 entries, not one"));
  EXPECT_THAT(error(saved("error_bound", to_npy(ComplexVector::Constant(1, kI).eval()))),
              HasSubstr("not real"));
  EXPECT_THAT(error(saved("errorbound", to_npy(0.1))), HasSubstr("name it 'error_bound'"));
  EXPECT_EQ(error_bound_of(parse_state(saved("time", to_npy(0.1)))), 0);
}

TEST(CorrelationFile, NoPartIsIgnored) {
  const auto error = [](const char* text) { return error_of([&] { parse_correlation(text); }); };
  EXPECT_THAT(error("0,0.1,0.1\n-0.1,0,-0.1"), HasSubstr("line 2: there is one column more"));
  EXPECT_THAT(error(",a,b\nb,-0.1,0\na,0,0.1"), HasSubstr("not in the order"));
  EXPECT_THAT(error("0;1\n-1;0\n0,0.5\n-0.5,0"), HasSubstr("line 1"));
  const ComplexMatrix complex{{Complex(0, 5e-7), 0.5}, {-0.5, 0}};
  EXPECT_THAT(parse_correlation(to_npy(complex)).warnings,
              testing::ElementsAre(HasSubstr("imaginary part is 5e-07")));
}

TEST(Resolution, SinglePrecisionLeavesAGaussianStateGaussian) {
  const CorrelationFile correlation = read_correlation(array_file("correlation_single.npy"));
  EXPECT_EQ(nullity_of(correlation), 0);
  EXPECT_LT(correlation.resolution, 1e-6);
  StateFile density = read_state_file(array_file("density_single.npy"));
  EXPECT_EQ(nullity_of(density), 0);
  EXPECT_LT(density.resolution, 2e-6);
  std::get<MixedState>(density.state).shrink(std::sqrt(5 * density.resolution));
  EXPECT_EQ(core_modes_of(density.state), 0);
}

TEST(Resolution, FollowsThePrintedDigitsAndHidesNoMore) {
  Rng rng(2);
  const RealMatrix frame = random_orthogonal(6, rng);
  const auto text = [&](double gap, const auto& print) {
    const RealMatrix matrix =
        frame * block_form(RealVector{{1 - gap, 1, 1, 1, 1, 1}}) * frame.transpose();
    std::string result;
    for (Index i = 0; i < matrix.size(); ++i)
      result += print(matrix(i / 12, i % 12)) + (i % 12 == 11 ? "\n" : ",");
    return result;
  };
  const auto check = [&](double gap, const auto& print) {
    const CorrelationFile gaussian = parse_correlation(text(0, print));
    EXPECT_EQ(nullity_of(gaussian), 0) << print(0.123456789);
    EXPECT_THAT(gaussian.warnings, testing::IsEmpty());
    EXPECT_EQ(nullity_of(parse_correlation(text(gap, print))), 1) << print(0.123456789);
  };
  check(1e-2, [](double x) { return fmt::format("{:.3f}", x); });
  check(1e-5, [](double x) { return fmt::format("{:.6f}", x); });
  check(1e-5, [](double x) { return fmt::format("{:g}", x); });
  check(1e-5, [](double x) { return fmt::format("{}", to_six_decimals(x)); });
  check(1e-6, [](double x) { return fmt::format("{:.6e}", x); });
  check(2e-6, [](double x) { return fmt::format("{}", static_cast<float>(x)); });
  check(2e-6, [](double x) { return fmt::format("{:.18e}", to_single(x)); });
  check(2e-9, [](double x) { return fmt::format("{:.18e}", x); });
}

TEST(Resolution, ExactEntriesHaveNone) {
  for (const char* text :
       {"0,1\n-1,0", "0,0.5\n-0.5,0", "0.00,0.99\n-0.99,0.00", "0,0.125\n-0.125,0"})
    EXPECT_EQ(parse_correlation(text).resolution, 0) << text;
  EXPECT_EQ(nullity_of(parse_correlation("0,0.999999,0,0\n-0.999999,0,0,0\n0,0,0,1\n0,0,-1,0")), 1);
  EXPECT_LT(parse_correlation("0,0.5,0.001,0\n-0.5,0,0,0\n-0.001,0,0,1\n0,0,-1,0").resolution,
            2e-3);
  for (const StateFile& file :
       {read_state_file(array_file("density.npy")), read_state_file(array_file("vector.npy")),
        parse_state_file(to_npy(ComplexVector{{0.6, 0.8}})),
        parse_state_file(to_npy(RealMatrix{{0.999, 0}, {0, 0.001}}))}) {
    EXPECT_EQ(file.resolution, 0);
    EXPECT_EQ(error_bound_of(file.state), 0);
  }
}

TEST(Resolution, TheBoundOfARoundedStateIsTrue) {
  for (int seed = 0; seed < 12; ++seed) {
    Rng rng(seed);
    const auto round = seed % 2 == 0 ? to_single : to_six_decimals;
    const int nullity = seed % 3 == 0 ? 2 : 0;
    const CompressedState truth = random_compressible_state(4, nullity, rng);
    const int expected = spectrum_of(truth).nullity();
    const ComplexMatrix density = density_matrix(State(truth));
    for (const std::string& bytes :
         {to_npy(rounded(truth.to_vector().amplitudes(), round)), to_npy(rounded(density, round)),
          detail::to_npz({{"format_version", to_npy(std::int64_t{1})},
                          {"frame", to_npy(RealMatrix(truth.frame.unaryExpr(round)))},
                          {"core", to_npy(truth.core.amplitudes())}})}) {
      const StateFile file = parse_state_file(bytes);
      EXPECT_EQ(nullity_of(file), expected) << seed;
      EXPECT_LE((density_matrix(file.state) - density).norm() / std::sqrt(2),
                error_bound_of(file.state));
      EXPECT_LE(trace_distance(file.state, truth), error_bound_of(file.state)) << seed;
      EXPECT_LT(error_bound_of(file.state), 1e-4) << seed;
    }
  }
}

TEST(Resolution, HalfPrecisionIsRead) {
  const ComplexVector amplitudes = ComplexVector{{1, -2, 3, -4, 5, -6, 7, -8}}.normalized();
  const State state = read_state(array_file("vector_half.npy"));
  EXPECT_LE(
      trace_distance(state, CompressedState::from_vector(StateVector::from_amplitudes(amplitudes))),
      error_bound_of(state));
  EXPECT_LT(error_bound_of(state), 5e-4);
}

}  // namespace
}  // namespace tdoped
