#include "tdoped/io/arrays/npy.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include <fmt/format.h>

#include "tdoped/base/bits.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

constexpr std::string_view kMagic = "\x93NUMPY";
constexpr char kNativeOrder = std::endian::native == std::endian::little ? '<' : '>';
constexpr double kLargestEntry = 1e100;

std::uint64_t unsigned_value(std::string_view bytes, bool big_endian) {
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    value =
        (value << 8U) | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  }
  return value;
}

/// IEEE binary16: a sign, 5 bits of exponent and 10 of fraction.
double half_value(std::uint64_t bits) {
  const auto exponent = static_cast<int>((bits >> 10U) & 31U);
  const auto fraction = static_cast<double>(bits & 1023U);
  if (exponent == 31) return NAN;
  const double size =
      exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(1024 + fraction, exponent - 25);
  return (bits >> 15U) == 0 ? size : -size;
}

/// The header from the value of `key` on.
std::string_view header_value(std::string_view header, std::string_view key) {
  const std::size_t colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos) throw InputError(fmt::format("the header has no '{}'", key));
  if (header.find(key, colon) != std::string_view::npos)
    throw InputError(fmt::format("the header has '{}' twice", key));
  return trimmed(header.substr(colon + 1));
}

std::vector<Index> parse_shape(std::string_view text) {
  if (!text.starts_with('(')) throw InputError("the header's shape is not a tuple");
  text = text.substr(1, text.find(')') - 1);
  std::vector<Index> shape;
  while (!trimmed(text).empty()) {
    const std::string_view item = text.substr(0, text.find(','));
    const std::optional<double> length = parse_number(trimmed(item));
    if (!length || *length < 1 || *length > 1e15 || *length != std::floor(*length) ||
        shape.size() == 64) {
      throw InputError("the array is empty, or its shape is not valid: " + excerpt(item));
    }
    shape.push_back(static_cast<Index>(*length));
    text.remove_prefix(std::min(text.size(), item.size() + 1));
  }
  return shape;
}

template <class Number>
std::string encode(std::string_view type, const std::string& shape, const Number* data,
                   Index count) {
  std::string header =
      fmt::format("{{'descr': '{}{}', 'fortran_order': {}, 'shape': ({}), }}", kNativeOrder, type,
                  shape.find(' ') == std::string::npos ? "False" : "True", shape);
  header.resize(117, ' ');  // So that the data start at byte 128.
  std::string bytes = std::string(kMagic) + std::string("\1\0\x76\0", 4) + header + '\n';
  bytes.append(reinterpret_cast<const char*>(data), sizeof(Number) * count);
  return bytes;
}

template <class Matrix>
NpySource source_of(std::string_view type, const Matrix& matrix) {
  NpySource source(
      encode(type, fmt::format("{}, {}", matrix.rows(), matrix.cols()), matrix.data(), 0));
  source.size = sizeof(*matrix.data()) * matrix.size();
  source.read = [&matrix](std::size_t offset, std::span<char> out) {
    std::memcpy(out.data(), reinterpret_cast<const char*>(matrix.data()) + offset, out.size());
  };
  return source;
}

}  // namespace

NpyArray::NpyArray(std::string bytes) : bytes_(std::move(bytes)) {
  const std::string_view all = bytes_;
  if (all.size() < 12 || !all.starts_with(kMagic)) throw InputError("this is not a NumPy array");
  const std::size_t header_start = all[6] == 1 ? 10 : 12;
  data_start_ = header_start + unsigned_value(all.substr(8, header_start - 8), false);
  if (data_start_ > all.size()) throw InputError("the file ends inside its header");
  const std::string_view header = all.substr(header_start, data_start_ - header_start);

  std::string_view type = header_value(header, "descr");
  type = type.substr(0, type.find_first_of("'\"", 1));
  constexpr std::array<std::string_view, 14> kTypes{"f2", "f4", "f8", "c8", "c16", "b1", "i1",
                                                    "i2", "i4", "i8", "u1", "u2",  "u4", "u8"};
  if (type.size() < 4 || type.find_first_of("<>|=") != 1 ||
      std::find(kTypes.begin(), kTypes.end(), type.substr(2)) == kTypes.end()) {
    throw InputError(fmt::format("the entries have the type {}; save them as float64 or complex128",
                                 excerpt(type.substr(std::min<std::size_t>(1, type.size())))));
  }
  big_endian_ = type[1] == '>' || (type[1] != '<' && kNativeOrder == '>');
  kind_ = type[2];
  const int entry_bytes = std::stoi(std::string(type.substr(3)));
  component_bytes_ = kind_ == 'c' ? entry_bytes / 2 : entry_bytes;
  const std::string_view fortran_order = header_value(header, "fortran_order");
  fortran_order_ = fortran_order.starts_with("True");
  if (!fortran_order_ && !fortran_order.starts_with("False"))
    throw InputError("the header's fortran_order is neither True nor False");
  shape_ = parse_shape(header_value(header, "shape"));
  const Index room = static_cast<Index>(all.size() - data_start_) / entry_bytes;
  double promised = 1;
  for (const Index length : shape_) promised *= static_cast<double>(length);
  if (promised > static_cast<double>(room)) {
    throw InputError(
        fmt::format("the file is cut short: it has {} of {:g} entries", room, promised));
  }
  size_ = static_cast<Index>(promised);
  if (const std::size_t extra = all.size() - data_start_ - size_ * entry_bytes; extra > 0) {
    throw InputError(fmt::format("{} bytes follow the array's {} entries; save one array to a file",
                                 extra, size_));
  }
}

Precision NpyArray::precision() const {
  if ((kind_ != 'f' && kind_ != 'c') || component_bytes_ == 8) return Precision::kDouble;
  return component_bytes_ == 4 ? Precision::kSingle : Precision::kHalf;
}

RoundingEvidence NpyArray::evidence() const {
  RoundingEvidence result;
  const Index components = is_complex() ? 2 * size_ : size_;
  for (Index i = 0; i < components && !result.shows_full_doubles(); ++i) result.add(component(i));
  return result;
}

double NpyArray::component(Index number) const {
  const std::uint64_t bits = unsigned_value(
      std::string_view(bytes_).substr(data_start_ + number * component_bytes_, component_bytes_),
      big_endian_);
  if (kind_ == 'u' || kind_ == 'b') return static_cast<double>(bits);
  const int unused = 64 - 8 * component_bytes_;
  if (kind_ == 'i') return static_cast<double>(static_cast<std::int64_t>(bits << unused) >> unused);
  if (component_bytes_ == 2) return half_value(bits);
  return unused == 0 ? std::bit_cast<double>(bits)
                     : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
}

Complex NpyArray::at(Index flat_index) const {
  Index place = flat_index;
  if (fortran_order_) {
    place = 0;
    Index rest = flat_index;
    for (auto length = shape_.rbegin(); length != shape_.rend(); rest /= *length++) {
      place = place * *length + rest % *length;
    }
  }
  const Complex value = kind_ == 'c' ? Complex(component(2 * place), component(2 * place + 1))
                                     : Complex(component(place));
  if (!(std::norm(value) < kLargestEntry * kLargestEntry))
    throw InputError(fmt::format("entry {} is not finite", flat_index));
  return value;
}

ComplexVector NpyArray::flat() const {
  return ComplexVector::NullaryExpr(size_, [this](Index i) { return at(i); });
}

ComplexMatrix NpyArray::complex_matrix() const {
  if (shape_.size() != 2) throw InputError("the array is not a matrix");
  return ComplexMatrix::NullaryExpr(shape_[0], shape_[1],
                                    [this](Index i, Index j) { return at(i * shape_[1] + j); });
}

RealMatrix NpyArray::real_matrix() const {
  if (shape_.size() != 2) throw InputError("the array is not a matrix");
  if (kind_ == 'f' && component_bytes_ == 8 && big_endian_ == (kNativeOrder == '>')) {
    RealMatrix matrix(shape_[fortran_order_ ? 0 : 1], shape_[fortran_order_ ? 1 : 0]);
    std::memcpy(matrix.data(), &bytes_[data_start_], sizeof(double) * size_);
    if (!fortran_order_) matrix.transposeInPlace();
    // Otherwise the loop below names the entry.
    if ((matrix.array().abs() < kLargestEntry).all()) return matrix;
  }
  return RealMatrix::NullaryExpr(shape_[0], shape_[1], [this](Index i, Index j) {
    const Complex value = at(i * shape_[1] + j);
    if (std::abs(value.imag()) > 1e-6)
      throw InputError(fmt::format("entry ({}, {}) is not real", i, j));
    return value.real();
  });
}

std::string to_npy(std::int64_t value) { return encode("i8", "", &value, 1); }
std::string to_npy(double value) { return encode("f8", "", &value, 1); }

std::string to_npy(const RealMatrix& matrix) {
  return encode("f8", fmt::format("{}, {}", matrix.rows(), matrix.cols()), matrix.data(),
                matrix.size());
}

std::string to_npy(const ComplexMatrix& matrix) {
  return encode("c16", fmt::format("{}, {}", matrix.rows(), matrix.cols()), matrix.data(),
                matrix.size());
}

std::string to_npy(const std::vector<std::int64_t>& values) {
  return encode("i8", fmt::format("{},", values.size()), values.data(), std::ssize(values));
}

std::string to_npy(const std::vector<Eigen::Matrix2cd>& matrices) {
  ComplexMatrix entries(matrices.size(), 4);  // The first index runs fastest.
  for (Index i = 0; i < entries.size(); ++i) entries(i / 4, i % 4) = matrices[i / 4](i % 4);
  return encode("c16", fmt::format("{}, 2, 2", matrices.size()), entries.data(), entries.size());
}

std::string to_npy(const ComplexVector& vector) {
  return encode("c16", fmt::format("{},", vector.size()), vector.data(), vector.size());
}

NpySource::NpySource(const RealMatrix& matrix) : NpySource(source_of("f8", matrix)) {}

NpySource::NpySource(const ComplexMatrix& matrix) : NpySource(source_of("c16", matrix)) {}

NpySource::NpySource(const StateVector& vector)
    : start(encode("c16", fmt::format("{},", dimension(vector.modes())), &kI, 0)),
      size(sizeof(Complex) * dimension(vector.modes())) {
  read = [&vector](std::size_t offset, std::span<char> out) {
    std::size_t skipped = offset % sizeof(Complex);
    for (auto i = static_cast<Index>(offset / sizeof(Complex)); !out.empty(); ++i, skipped = 0) {
      const ComplexVector& sector = vector.sector(parity(i));
      const Complex amplitude = sector.size() == 0 ? Complex() : sector[i / 2];
      const std::size_t count = std::min(sizeof(Complex) - skipped, out.size());
      std::memcpy(out.data(), reinterpret_cast<const char*>(&amplitude) + skipped, count);
      out = out.subspan(count);
    }
  };
}

}  // namespace tdoped::detail
