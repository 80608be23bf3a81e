#pragma once

namespace tdoped::detail {

/// OpenBLAS picks its kernels by the processor's model number, and takes those of 2004 for a model
/// that is newer than itself. This makes it pick by the instructions instead, which is several
/// times faster, unless OPENBLAS_CORETYPE is set. Returns whether it did. No other thread may be
/// in the BLAS.
bool match_blas_to_processor() noexcept;

}  // namespace tdoped::detail
