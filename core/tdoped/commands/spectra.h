// A spectrum as the commands report and draw it.
#pragma once

#include "tdoped/gaussian/spectrum.h"
#include "tdoped/harness/figure.h"

namespace tdoped::commands {

struct ReportedSpectrum {
  Spectrum spectrum;
  int nullity = 0;
  int approximate_nullity = 0;
};

/// `epsilon` is the truncation error of the approximate nullity.
ReportedSpectrum reported(Spectrum spectrum, double epsilon);

/// The two bounds on the distance to each nullity.
Figure spectrum_figure(const Spectrum& spectrum, const std::string& title);

}  // namespace tdoped::commands
