// Reads an order of stops off a part of an earlier plan.
#pragma once

#include <vector>

#include "route.hpp"

namespace search {

// Fills the empty route with stops for the `tasks`, in the order in which the `places` make them.
// The robot may stand anywhere among those places. Returns the tasks that the route then has.
std::vector<int> resume(Route& route, const std::vector<int>& places,
                        const std::vector<int>& tasks);

}  // namespace search
