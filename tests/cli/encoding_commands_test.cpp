#include <cstdlib>

#include "shell.h"

#include "tdoped/io/hamiltonian_file.h"
#include "tdoped/io/qasm.h"

namespace tdoped {
namespace {

using nlohmann::json;

class EncodingCommands : public Shell {
 protected:
  static std::string circuit(const std::string& name) {
    return source_path("tests/fixtures/encodings/" + name + ".qasm").string();
  }
};

TEST_F(EncodingCommands, RoutedFilesGiveTheStateOfThePlainOne) {
  const json plain = tdoped("analyze " + circuit("plain36"));
  EXPECT_FALSE(plain.contains("qubit_order"));
  for (const char* name : {"routed36", "routed_cz36"}) {
    const json found = tdoped("analyze --encoding auto " + circuit(name));
    EXPECT_EQ(found["nullity"], 8);
    EXPECT_LT(largest_difference(found["normal_eigenvalues"], plain["normal_eigenvalues"]), 1e-7);
    json by_mode;
    for (const int qubit : found["qubit_order"]) by_mode.push_back(found["occupations"][qubit]);
    const double forwards = largest_difference(by_mode, plain["occupations"]);
    std::reverse(by_mode.begin(), by_mode.end());
    EXPECT_LT(std::min(forwards, largest_difference(by_mode, plain["occupations"])), 1e-7);
  }
  const std::string both = circuit("routed36") + " " + circuit("routed_cz36");
  EXPECT_LT(tdoped("distance --encoding auto " + both)["trace_distance"], 1e-7);
}

TEST_F(EncodingCommands, ARefusalPointsToTheEncoding) {
  for (const char* name : {"layout_interleaved", "tfim_zz32"}) {
    expect_refusal("tdoped analyze --memory-limit 10M " + circuit(name), 3,
                   "With --encoding auto it runs");
    EXPECT_EQ(tdoped("analyze --encoding auto " + circuit(name))["nullity"], 0);
  }
  expect_refusal("tdoped analyze " + circuit("routed36"), 3, "With --encoding auto it runs");
}

TEST_F(EncodingCommands, AGenericCircuitIsRefusedOnSight) {
  std::string text = "qreg q[60];";
  for (int layer = 1; layer <= 8; ++layer) {
    text += "u3(1.1, 0.4, 2.3) q;";
    for (int k = 0; k < 30; ++k) {
      text += "cz q[" + std::to_string(k) + "], q[" +
              std::to_string(30 + (7 * k + 11 * layer) % 30) + "];";
    }
  }
  folder.write("generic.qasm", text);
  expect_refusal("timeout 100 tdoped sample generic.qasm --shots 1", 3, "going to pass");
}

TEST_F(EncodingCommands, MeansReferToTheFilesQubits) {
  const auto mean = [&](const std::string& name, const std::string& text) {
    folder.write("h.txt", text);
    return tdoped("expect " + circuit(name) + " h.txt")["value"].get<double>();
  };
  const double value = mean("tfim_xx32", "1.0 [X3 X4] +\n0.5 [Z7] +\n2 [X9 Z10 Z11 Y12]");
  EXPECT_GT(std::abs(value), 0.1);
  EXPECT_NEAR(mean("tfim_zz32", "1.0 [Z3 Z4] +\n0.5 [X7] +\n-2 [Z9 X10 X11 Y12]"), value, 1e-9);
  folder.write("wide.txt", "1.0 [Z40]");
  expect_refusal("tdoped expect " + circuit("tfim_zz32") + " wide.txt", 2, "32 qubits");
}

TEST_F(EncodingCommands, ALongStringOverRotatedQubitsIsTakenAsWritten) {
  std::string string;
  for (int k = 0; k < 14; ++k) string += " Z" + std::to_string(k);
  folder.write("z.txt", "1.0 [" + string + "]");
  const std::string gates = "; rxx(0.3) q[0], q[1]; u3(0.2, 0.4, 0.5) q;";
  folder.write("a.qasm", "qreg q[14]" + gates);
  const json found = tdoped("expect a.qasm z.txt");
  EXPECT_TRUE(found.contains("rotated_qubits"));
  EXPECT_NEAR(found["value"], tdoped("expect a.qasm z.txt --encoding as-written")["value"], 1e-9);
  folder.write("b.qasm", "qreg q[30]" + gates);
  expect_refusal("tdoped expect b.qasm z.txt", 3, "rotated qubit");
}

TEST_F(EncodingCommands, APipeIsReadOnce) {
  const Finished piped =
      run("cat " + circuit("routed36") + " | tdoped sample /dev/stdin --shots 3");
  EXPECT_EQ(piped.status, 0) << piped.err;
  EXPECT_EQ(piped.out, run("tdoped sample --shots 3 " + circuit("routed36")).out);
}

TEST_F(EncodingCommands, TheBoundOfAMeanCoversItsError) {
  const std::string call = "expect examples/doped.qasm --model tfim --modes 6";
  const json exact = tdoped(call);
  const json cut = tdoped(call + " --max-core 0");
  const double error = std::abs(cut["value"].get<double>() - exact["value"].get<double>());
  EXPECT_GT(error, 1e-3);
  EXPECT_LT(error, cut["error_bound"]);
  EXPECT_GT(cut["error_bound"], 2 * cut["state_error_bound"].get<double>());
  EXPECT_LT(exact["error_bound"], 1e-9);
}

TEST_F(EncodingCommands, EveryCommandReadsASavedEncoding) {
  const std::string routed = circuit("routed_cz8");
  ASSERT_NE(tdoped("compress --encoding auto -o s.npz " + routed)["qubit_order"],
            json({0, 1, 2, 3, 4, 5, 6, 7}));
  const json written = tdoped("analyze " + routed);
  EXPECT_LT(largest_difference(tdoped("analyze s.npz")["occupations"], written["occupations"]),
            1e-7);
  const std::string mean = " --model anderson --modes 8";
  EXPECT_NEAR(tdoped("expect s.npz" + mean)["value"],
              tdoped("expect --encoding as-written " + routed + mean)["value"], 1e-6);
  const std::string quench = "evolve --model tfim --modes 8 --time 0.3 --initial ";
  EXPECT_LT(largest_difference(tdoped(quench + "s.npz")["points"][0]["occupations"],
                               tdoped(quench + routed)["points"][0]["occupations"]),
            1e-6);
  for (const std::string make : {"compress s.npz -o t.npz", "compile s.npz --flat -o t.qasm"}) {
    ASSERT_TRUE(tdoped(make).contains("qubit_order"));
    EXPECT_LT(tdoped("distance " + routed + make.substr(make.rfind(' ')))["trace_distance"], 1e-5);
  }
  const json counts = tdoped("sample s.npz --shots 100000")["counts"];
  double ones = 0;
  for (const auto& [bits, count] : counts.items()) ones += bits[4] == '1' ? count.get<double>() : 0;
  EXPECT_NEAR(ones / 1e5, written["occupations"][3], 0.006);

  ASSERT_EQ(tdoped("compress --encoding auto -o g.npz " + circuit("tfim_zz32"))["core_modes"], 0);
  EXPECT_EQ(tdoped("test g.npz --nullity 0 --close 0 --far 0.5")["verdict"], "close");
  EXPECT_TRUE(tdoped("learn g.npz --nullity 0 -o l.npz")["certified"]);
  EXPECT_LT(tdoped("distance l.npz g.npz")["trace_distance"], 0.1);
  ASSERT_EQ(tdoped("plan device --modes 8 --nullity 0")["round"], 1);
  EXPECT_THAT(tdoped("measure device s.npz --shots 10")["warnings"].dump(), HasSubstr("encoding"));
}

TEST_F(EncodingCommands, ASavedGroundStateHasItsEnergyAndCompiles) {
  const std::string model = " --model anderson --modes 30";
  const json ground = tdoped("ground --max-core 8 -o g.npz" + model);
  const json mean = tdoped("expect g.npz" + model);
  EXPECT_NEAR(mean["value"], ground["energy"], 0.05);
  EXPECT_GT(mean["value"], ground["energy"]);
  EXPECT_EQ(tdoped("compile g.npz -o g.qasm")["error_bound"], mean["state_error_bound"]);
  EXPECT_LT(tdoped("distance g.npz g.qasm")["trace_distance"], 1e-5);
}

TEST_F(EncodingCommands, CompilingUndoesTheRouting) {
  const std::string routed = circuit("routed36");
  expect_refusal("tdoped compile --encoding auto " + routed, 2, "--state");
  EXPECT_EQ(tdoped("compile --encoding auto --state -o c.qasm " + routed)["non_gaussian_gates"], 2);
  EXPECT_LT(largest_difference(tdoped("analyze --encoding auto c.qasm")["occupations"],
                               tdoped("analyze --encoding auto " + routed)["occupations"]),
            1e-7);
}

TEST_F(EncodingCommands, ThePublicCircuitsRunWithASmallCore) {
  const char* inputs = std::getenv("TDOPED_INPUTS");
  if (inputs == nullptr) GTEST_SKIP() << "TDOPED_INPUTS is not set";
  const std::string real = std::string(inputs) + "/real/";
  const json exact = json::parse(read_text(real + "expected.json"))["fe4s4_lucj72.qasm"];
  const json cut = tdoped("analyze --max-core 20 " + real + "fe4s4_lucj72.qasm");
  EXPECT_LT(cut["error_estimate"], 0.04);
  EXPECT_LT(cut["error_bound"], 0.06);
  EXPECT_LT(largest_difference(cut["occupations"], exact["occupations"]), 1e-3);
  EXPECT_LT(largest_difference(cut["normal_eigenvalues"], exact["normal_eigenvalues"]), 1e-3);
  const std::string anderson = real + "anderson64_double2.qasm";
  EXPECT_LE(tdoped("compress --tolerance 0.05 --memory-limit 1G " + anderson)["error_bound"], 0.05);
  // The impurity is in a rotated basis, and the Slater determinant is cheap without finding it.
  const std::string slater = std::string(inputs) + "/circuits/anderson64_trotter0.qasm";
  const std::string mean =
      "expect --spin-order blocked " + slater + " " + real + "anderson64.fcidump";
  const MajoranaSum terms =
      read_hamiltonian_file(real + "anderson64.fcidump", 0, SpinOrder::kBlocked).hamiltonian.sum();
  const CompressedState state = simulate(read_doped_circuit(slater));
  EXPECT_NEAR(tdoped(mean)["value"], state.expectation(terms).real(), 1e-8);
  expect_refusal("tdoped analyze " + real + "fe4s4_lucj72.qasm", 3, "--tolerance 0.");
}

}  // namespace
}  // namespace tdoped
