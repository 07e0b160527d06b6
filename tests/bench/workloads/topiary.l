Lsystem: 1
derivation length: 62
ignore: /&
Axiom: FFA(0)?P(0,0,0)
A(k) > ?P(x,y,z) : x*x + (y-16)*(y-16) + z*z > 256 --> T%
A(k) > ?P(x,y,z) : k < 2 --> MF/(137.5)A(k+1)
A(k) > ?P(x,y,z) : k >= 2 --> [&(50)FA(0)?P(0,0,0)]F/(137.5)A(0)
F > T --> S
F > S --> SF
S --> *
T --> *
M > S --> [&(70)FA(0)?P(0,0,0)]
endlsystem
