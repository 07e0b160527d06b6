// As in the enum Surface.
const float matte = 0.0;
const float leaf = 1.0;
const float glossy = 2.0;
const float grass = 3.0;
