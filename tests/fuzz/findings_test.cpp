#include "target.hpp"

#include <doctest/doctest.h>

#include <string>

using namespace linden;

TEST_CASE("the fuzz target tells a model from a mistake") {
    CHECK(exerciseModel("axiom: F\niterations: 2\nF -> F[+F]"));
    CHECK_FALSE(exerciseModel("axiom: F["));
}
