# A twig with leaves.
4   # depth
25  # angle
20  # thickness
c(12)FA
A=!(.8)t(.3)F[&e$;BL]>(137)'A
B=Z[+~(10)L]?B
L=c(8){-f(30)+f(30)+f(30)}
e=(40)
f=z
@
