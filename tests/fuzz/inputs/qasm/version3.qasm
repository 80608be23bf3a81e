OPENQASM 3.0;
const uint[8] n = 0x2 ^ 0b1 | 1_0 % 2 << 1; angle[16] a = -pi/2; duration d = 2 * (10ns + 1dt);
gate phase0(t) { } gate phase0(s) { }
gate g(t,) x, y, { ctrl @ U(t^2, 1/2, float(n)/2) x, y; delay[d] x; phase0(0); }
qubit[n] q; bit[2] c = "01";
let r = q[{2, 0}] ++ q[1:1]; let e = c[0:1];
@note a b
box[d] { g(a / 2) r[n/2], r[-1]; cnot q[0], q[1]; ms(1, 2, 3) q[0], q[2]; h q[2:-2:0]; }
#pragma braket unitary([[0, -1.0im], [0 + 1im, 0]]) q[0]
pragma other
e[:1] = measure q[1:];
#pragma braket result probability all
