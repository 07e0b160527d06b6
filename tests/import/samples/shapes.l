; Three small systems and a broken one.
Steps { ; A staircase
  Angle 4
  Axiom X
  x=F+F-!X!
  }
Broken {
  Angle 2
  Axiom F
  }
Whorl(XAXIS) { Angle=5
  Axiom=C9A
  A=D\25@IQ1.2<2[|F/10M]
  A=>1!A
  }
Dashes {
  Angle 6
  Axiom f--f--f
  f=fGf
  G=ggg
  }
