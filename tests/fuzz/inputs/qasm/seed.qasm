OPENQASM 3.0;
include "stdgates.inc";
const int n = 2; /* a */ // b
gate g(t) a, b { rz(-t/2) a; cx b, a; inv @ sx b; gphase(t); }
gate w a, b, c { g(sin(pi)^2) a, c; barrier a; ccx a, b, c; }
qubit[n] q; qreg r[2]; bit[2] c;
reset q; h q; cx q, r; w q[0], r[-1], q[1];
ctrl(1) @ pow(0.5) @ g(1e-1) q[0], q[1], r[0]; negctrl @ x q[0], r[1];
c = measure q; measure r[0] -> c[1];
