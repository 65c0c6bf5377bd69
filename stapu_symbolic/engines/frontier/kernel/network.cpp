#include "network.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace frontier {

namespace {

// A risk is kept to 2^-50, and a cost to 2^-22 of the greatest: room for 2^22 moves.
constexpr int RISK_DIGITS = 50, COST_DIGITS = 22, COST_FIELD = 44;

}  // namespace

Weight weight_of(double risk) {
  if (!(risk < risk_of(NO_WAY))) return NO_WAY;
  return static_cast<Weight>(std::round(std::ldexp(risk, RISK_DIGITS))) << COST_FIELD;
}

double risk_of(Weight weight) {
  return std::ldexp(static_cast<double>(weight >> COST_FIELD), -RISK_DIGITS);
}

OrderedNetwork::OrderedNetwork(std::vector<Arc> all_arcs, const std::vector<bool>& rests)
    : arcs_(std::move(all_arcs)), leaving_(rests.size()), shortcuts_(rests.size()) {
  double dearest = 0;
  for (const Arc& arc : arcs_) dearest = std::max(dearest, arc.cost);
  int exponent = 0;  // scaling by a power of two keeps whole costs whole
  std::frexp(dearest, &exponent);
  for (const Arc& arc : arcs_) {
    const int number = static_cast<int>(weights_.size());
    const auto cost = std::llround(std::ldexp(arc.cost, COST_DIGITS - exponent));
    weights_.push_back(weight_of(arc.risk) + cost + 1);
    leaving_[arc.tail].push_back(number);
    Way& direct = make_way(arc.tail, arc.head);
    if (weights_.back() < direct.weight) direct = {weights_.back(), number, -1};
  }
  for (int place = 0; place < size(); ++place) {
    const std::vector<int> later = later_neighbours(place);
    for (int from : later)
      for (int to : later)
        if (from != to) shorten(from, place, to);
  }
  for (int place = size() - 1; place >= 0; --place) {
    const std::vector<int> later = later_neighbours(place);
    for (int end : later)
      for (int via : later)
        if (end != via) shorten(place, via, end), shorten(end, via, place);
  }
  std::vector<int> resting;
  for (int place = 0; place < size(); ++place)
    if (rests[place]) resting.push_back(place);
  to_rest_ = distances(Direction::TO, resting);
}

std::vector<int> OrderedNetwork::later_neighbours(int place) const {
  std::vector<int> later;
  for (const Shortcut& shortcut : shortcuts_[place]) later.push_back(shortcut.later);
  return later;
}

// A shortest path over shortcuts first rises in the order, and then falls.
std::vector<Weight> OrderedNetwork::distances(Direction direction,
                                              const std::vector<int>& places) const {
  const bool from = direction == Direction::FROM;
  std::vector<Weight> found(shortcuts_.size(), NO_WAY);
  for (int place : places) found[place] = 0;
  for (int place = 0; place < size(); ++place)
    for (const auto& [later, out, back] : shortcuts_[place])
      found[later] = std::min(found[later], found[place] + (from ? out : back).weight);
  for (int place = size() - 1; place >= 0; --place)
    for (const auto& [later, out, back] : shortcuts_[place])
      found[place] = std::min(found[place], found[later] + (from ? back : out).weight);
  return found;
}

void OrderedNetwork::follow_shortcut(int from, int to, int count, std::vector<int>& flow) const {
  std::vector<std::pair<int, int>> pending{{from, to}};
  while (!pending.empty()) {
    const auto [tail, head] = pending.back();
    pending.pop_back();
    const Way& found = way(tail, head);
    if (found.arc >= 0) {
      flow[found.arc] += count;
    } else {
      pending.emplace_back(tail, found.via);
      pending.emplace_back(found.via, head);
    }
  }
}

void OrderedNetwork::follow_to_rest(int from, int count, std::vector<int>& flow) const {
  descend(to_rest_, from, count, flow);
}

void OrderedNetwork::follow_path(int from, int to, std::vector<int>& flow) const {
  descend(distances(Direction::TO, {to}), from, 1, flow);
}

void OrderedNetwork::descend(const std::vector<Weight>& left, int from, int count,
                             std::vector<int>& flow) const {
  while (left[from] > 0) {
    const int next = *std::find_if(leaving_[from].begin(), leaving_[from].end(), [&](int arc) {
      return weights_[arc] + left[arcs_[arc].head] == left[from];
    });
    flow[next] += count;
    from = arcs_[next].head;
  }
}

const OrderedNetwork::Way& OrderedNetwork::way(int from, int to) const {
  for (const Shortcut& shortcut : shortcuts_[std::min(from, to)])
    if (shortcut.later == std::max(from, to)) return from < to ? shortcut.out : shortcut.back;
  throw std::logic_error("no shortcut joins the two places");
}

OrderedNetwork::Way& OrderedNetwork::make_way(int from, int to) {
  std::vector<Shortcut>& known = shortcuts_[std::min(from, to)];
  for (Shortcut& shortcut : known)
    if (shortcut.later == std::max(from, to)) return from < to ? shortcut.out : shortcut.back;
  if (known.size() + 1 == MOST_PLACES) throw std::invalid_argument("the order is too wide");
  known.push_back({std::max(from, to), {}, {}});
  return from < to ? known.back().out : known.back().back;
}

void OrderedNetwork::shorten(int from, int via, int to) {
  const Weight weight = distance(from, via) + distance(via, to);
  Way& known = make_way(from, to);
  if (weight < known.weight) known = {weight, -1, via};
}

}  // namespace frontier
