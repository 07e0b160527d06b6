# A coil.
recursion 5
angle 20
thickness 50
min_thickness 2
shape 1
color 3 250 120 0
axiom c(3) A
rule A = F(2) + : " % < [ ^ Z {.g.z.} ] t(-.1) A
