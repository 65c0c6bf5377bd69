// Takes a place off the frontier, once all its links are decided.
#pragma once

#include "workspace.hpp"

namespace frontier {

// The layer without its last place, whose surplus has gone to the others in every way.
Layer forget(const Layer& layer, Workspace& work);

}  // namespace frontier
