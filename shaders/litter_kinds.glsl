// What litter.frag can cut out of a quad.
const int leafKind = 0;
const int twigKind = 1;
const int pebbleKind = 2;
const int stemKind = 3;
const int daisyKind = 4;
const int buttercupKind = 5;
const int cloverKind = 6;
