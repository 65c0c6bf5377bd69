#include "points.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace search {

namespace {

constexpr int NEAREST = 7, ALPHA_NEAREST = 6;  // candidates, before and after the ascent
constexpr int FEWEST_TO_ASCEND = 12;           // sites

using Ranked = std::tuple<float, double, int>;  // nearness, weight and point

std::vector<Points::Candidate> nearest(std::vector<Ranked> ranked, int most) {
  const auto end = ranked.begin() + std::min(most, count(ranked));
  std::partial_sort(ranked.begin(), end, ranked.end());
  for (auto entry = ranked.begin(); entry != end; ++entry) std::get<0>(*entry) = 0;
  std::sort(ranked.begin(), end);
  std::vector<Points::Candidate> found;
  for (auto entry = ranked.begin(); entry != end; ++entry) {
    found.push_back({std::get<2>(*entry), std::get<1>(*entry)});
  }
  return found;
}

}  // namespace

Points::Points(const Network& network, const std::vector<Robot>& robots)
    : network_(network),
      robots_(robots),
      leaving_(network.sites() + robots.size(), 0),
      arriving_(leaving_),
      candidates_(leaving_.size()) {
  std::vector<char> is_open(network.sites(), false);
  for (const Robot& robot : robots) {
    if (robot.network.get() != &network) continue;
    points_.push_back(start(robot.number));
    for (const Recipe* recipe : robot.recipes) {
      for (int k = 0; recipe && k < count(recipe->options); ++k)
        is_open[recipe->options[k].site] = true;
    }
  }
  for (int site = 0; site < network.sites(); ++site) {
    if (is_open[site]) sites_.push_back(site);
  }
  points_.insert(points_.end(), sites_.begin(), sites_.end());
  points_.push_back(REST);
  if (!sites_.empty()) find_symmetry();
}

// Where the risk of a move is that of its link plus that of the place entered, a way and its
// reverse differ by the risks of their ends. A sample of the pairs tells if that is nearly so.
void Points::find_symmetry() {
  const int first = sites_[0];
  for (int site : sites_) {
    leaving_[site] = (network_.lengths_from(first)[site] - network_.lengths_to(first)[site]) / 2;
    arriving_[site] = -leaving_[site];
  }
  double gaps = 0, weights = 0;
  for (int k = 1; k < count(sites_); ++k) {
    const double there = weight(sites_[k - 1], sites_[k]), back = weight(sites_[k], sites_[k - 1]);
    gaps += std::abs(there - back);
    weights += std::abs(there + back);
  }
  is_symmetric_ = gaps <= 1e-3 * weights && weights < UNREACHABLE / 2;
  if (is_symmetric_) return;
  for (int site : sites_) leaving_[site] = arriving_[site] = 0;
}

const std::vector<Points::Candidate>& Points::candidates(int point, Work& work) {
  if (candidates_[point].empty()) {
    std::vector<Ranked> ranked;
    for (int other : points_) {
      if (other != point) ranked.push_back({0.0f, weight(point, other), other});
    }
    work += 10 * count(ranked);
    candidates_[point] = nearest(std::move(ranked), NEAREST);
  }
  return candidates_[point];
}

void Points::begin_ascent(const std::vector<Route>& routes, Work allowed) {
  const int vertices = count(points_) - 1;
  const Work pairs = Work{vertices} * vertices;
  if (has_ascended_ || is_ascending() || !is_symmetric_) return;
  if (count(sites_) < FEWEST_TO_ASCEND || Forest::STEPS * pairs > allowed) return;
  double known = 0;
  std::vector<char> is_visited(size(), false);
  for (const Route& route : routes) {
    int from = start(route.robot->number);
    for (const Stop& stop : route.stops) {
      if (from != stop.site) known += weight(from, stop.site, stop.leg);
      is_visited[from = stop.site] = true;
    }
  }
  if (!std::all_of(sites_.begin(), sites_.end(), [&](int site) { return is_visited[site]; }))
    return;
  std::vector<float> edges, exits;
  edges.reserve(pairs);
  for (int to = 0; to < vertices; ++to) {
    for (int from = 0; from < vertices; ++from) {
      edges.push_back(static_cast<float>(weight(points_[from], points_[to])));
    }
    exits.push_back(static_cast<float>(weight(points_[to], REST)));
  }
  forest_.emplace(count(routes), std::move(edges), std::move(exits), known);
}

void Points::ascend(Work& work) {
  work += Work{count(points_)} * count(points_);
  if (!forest_->ascend()) return;
  adopt_forest();
  forest_.reset();
  has_ascended_ = true;
}

void Points::adopt_forest() {
  const int vertices = count(points_) - 1;
  for (int vertex = 0; vertex < vertices; ++vertex) {
    leaving_[points_[vertex]] += forest_->potential(vertex);
    arriving_[points_[vertex]] += forest_->potential(vertex);
  }
  for (int vertex = 0; vertex < vertices; ++vertex) {
    const std::vector<float> nearness = forest_->nearness(vertex);
    std::vector<Ranked> ranked;
    for (int other = 0; other < count(points_); ++other) {
      if (other == vertex) continue;
      ranked.push_back({nearness[other], weight(points_[other], points_[vertex]), points_[other]});
    }
    candidates_[points_[vertex]] = nearest(std::move(ranked), ALPHA_NEAREST);
  }
}

}  // namespace search
