OPENQASM 2.0;
include "hqslib1.inc";
opaque delay(t) a;
gate inv a { U1q(2^-1, 0) a; } # a comment
qreg q[2]; creg c[2];
inv q; RZZ(0.3*pi) q[0], q[1]; ecr q[0], q[1]; fsim(1, 2) q[1], q[0]; cu3(1, 2, 3) q[0], q[1];
delay(160.0) q[1]; barrier q[0], c[0];
