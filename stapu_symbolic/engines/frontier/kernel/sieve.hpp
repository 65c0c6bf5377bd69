// Drops the nodes of a layer that a lighter one makes needless.
#pragma once

#include <optional>
#include <vector>

#include "repair.hpp"

namespace frontier {

// At *coarseness* 0 no best plan is lost. Each further step discounts repairs more, so that fewer
// and more different nodes stay: a beam that needs no estimate of the future.
constexpr int COARSEST = 12;

// `nodes` must not be empty. Nothing if more than `width` would stay, but at
// COARSEST the rest are then cut off.
std::optional<std::vector<Node>> sieve(const std::vector<Node>& nodes, const Repair& repair,
                                       int coarseness, std::size_t width, Watch& watch);

}  // namespace frontier
