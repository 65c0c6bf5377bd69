#include "exchange.hpp"

namespace search {

namespace {

// The cuts that one search may try. Only the ascent's candidates repay a long one.
constexpr int FEW_STEPS = 25, MANY_STEPS = 300;
constexpr int STEPS_FOR_REFUSAL = 30;

}  // namespace

Exchanger::Exchanger(Draft& draft, const Network& network, const std::vector<Robot>& robots)
    : draft_(draft),
      network_(network),
      points_(network, robots),
      spots_(network.sites()),
      versions_(robots.size(), NONE),
      next_(points_.size(), NONE),
      order_(network.tasks()),
      is_awake_(points_.size(), false) {
  for (const Robot& robot : robots) {
    if (robot.network.get() == &network) members_.push_back(robot.number);
  }
}

double Exchanger::weight(End end) const {
  const Route& route = draft_.routes[end.robot];
  const Stop& stop = route.stops[end.position];
  return points_.weight(point(route, end.position - 1), stop.site, stop.leg);
}

Exchanger::Spot Exchanger::find(int wanted) const {
  if (points_.is_start(wanted)) return {wanted - points_.start(0), -1};
  const Spot spot = spots_[wanted];
  if (spot.robot == NONE) return spot;
  const Route& route = draft_.routes[spot.robot];
  return spot.position < route.size() && route.stops[spot.position].site == wanted ? spot : Spot{};
}

void Exchanger::locate() {
  for (int robot : members_) {
    if (versions_[robot] == draft_.version(robot)) continue;
    versions_[robot] = draft_.version(robot);
    const Route& route = draft_.routes[robot];
    for (int at = 0; at < route.size(); ++at) spots_[route.stops[at].site] = {robot, at};
    draft_.work += route.size();
  }
}

void Exchanger::wake(int sleeper) {
  if (sleeper == REST || is_awake_[sleeper]) return;
  is_awake_[sleeper] = true;
  awake_.push_back(sleeper);
}

void Exchanger::wake_new_edges(bool all) {
  for (int robot : members_) {
    const Route& kept = draft_.kept(robot);
    for (int at = 0; draft_.is_changed(robot) && at <= kept.size(); ++at) {
      next_[point(kept, at - 1)] = point(kept, at);
    }
  }
  for (int robot : members_) {
    const Route& route = draft_.routes[robot];
    if (!all && !draft_.is_changed(robot)) continue;
    draft_.work += 4 * route.size();
    for (int at = 0; at <= route.size(); ++at) {
      const int from = point(route, at - 1), to = point(route, at);
      if (!all && (from == to || next_[from] == to || next_[to] == from)) continue;
      wake(from);
      wake(to);
    }
  }
}

void Exchanger::improve(bool everywhere) {
  wake_new_edges(everywhere);
  least_gain_ = 1e-12 + 1e-9 * draft_.length();
  for (std::size_t head = 0; head < awake_.size(); ++head) {
    locate();
    const int loose = awake_[head];
    const auto [robot, position] = find(loose);
    is_awake_[loose] = false;
    if (robot == NONE || begin({robot, position + 1, false})) continue;
    if (position >= 0 && points_.is_symmetric()) begin({robot, position, true});
  }
  awake_.clear();
}

bool Exchanger::begin(End loose) {
  cuts_[0] = loose.other();
  first_point_ = point(cuts_[0]);
  steps_left_ = points_.has_ascended() ? MANY_STEPS : FEW_STEPS;
  return extend(1, weight(loose));
}

// Tries each new edge from the loose end of the last cut. `gain` is the weight saved so far.
bool Exchanger::extend(int cuts, double gain) {
  const int loose = point(cuts_[cuts - 1].other());
  if (loose == REST) return false;
  for (const auto [near, added] : points_.candidates(loose, draft_.work)) {
    if (gain - added <= least_gain_ || steps_left_ <= 0) break;
    if (near == REST) {
      for (int robot : members_) {
        if (cut({robot, draft_.routes[robot].size(), true}, cuts, gain - added)) return true;
      }
      continue;
    }
    const auto [robot, position] = find(near);
    if (robot == NONE) continue;
    const Route& route = draft_.routes[robot];
    const bool follows = position >= 0 && point(route, position - 1) == loose;
    if (follows || (points_.is_symmetric() && point(route, position + 1) == loose)) continue;
    if (position >= 0 && cut({robot, position, true}, cuts, gain - added)) return true;
    if (points_.is_symmetric() && cut({robot, position + 1, false}, cuts, gain - added))
      return true;
  }
  return false;
}

// Cuts this edge too. Then it closes the exchange if that gains, or else goes on.
bool Exchanger::cut(End joined, int cuts, double gain) {
  for (int k = 0; k < cuts; ++k) {
    if (cuts_[k].robot == joined.robot && cuts_[k].position == joined.position) return false;
  }
  --steps_left_;
  draft_.work += 30;
  cuts_[cuts++] = joined;
  gain += weight(joined);
  if (gain - points_.weight(point(joined.other()), first_point_) > least_gain_ && trace(cuts)) {
    std::array<int, 2 * MOST_CUTS> touched{};
    for (int k = 0; k < 2 * cuts; ++k)
      touched[k] = point(k % 2 ? cuts_[k / 2] : cuts_[k / 2].other());
    if (apply()) {
      for (int sleeper : touched) wake(sleeper);
      return true;
    }
    steps_left_ -= STEPS_FOR_REFUSAL;
  }
  return cuts < MOST_CUTS && extend(cuts, gain);
}

// Follows the new edges from each start. False unless that gives routes with all the stops.
bool Exchanger::trace(int cuts) {
  draft_.work += 10 * cuts * cuts;
  pieces_.clear();
  int crossed = 0;
  for (int k = 0; k < cuts; ++k) {
    const auto is_same = [&](const End& end) { return end.robot == cuts_[k].robot; };
    if (std::any_of(cuts_.begin(), cuts_.begin() + k, is_same)) continue;
    for (End at{cuts_[k].robot, -1, true};; ++crossed) {
      const int step = at.is_head ? 1 : -1;
      int next = NONE;
      for (int c = 0; c < cuts; ++c) {
        if (cuts_[c].robot != at.robot || (cuts_[c].position - at.position) * step <= 0) continue;
        if (next == NONE || (cuts_[c].position - cuts_[next].position) * step < 0) next = c;
      }
      if (next == NONE && !at.is_head) return false;  // it runs into a start
      const int end = next == NONE ? draft_.routes[at.robot].size() + 1 : cuts_[next].position;
      pieces_.push_back({at.robot, at.position - !at.is_head, end - at.is_head, step});
      if (next == NONE) break;
      const bool is_joined_end = cuts_[next].is_head != at.is_head;
      at = is_joined_end ? cuts_[(next + cuts - 1) % cuts].other() : cuts_[(next + 1) % cuts];
    }
  }
  return crossed == cuts;
}

// Makes the traced routes in `made_`, and says how many. NONE if a task cannot go along.
int Exchanger::assemble() {
  int routes = 0;
  for (const Piece& piece : pieces_) {
    const Route& source = draft_.routes[piece.robot];
    if (piece.first < 0) {
      if (routes == count(made_)) made_.emplace_back();
      made_[routes].robot = source.robot;
      made_[routes].watched = source.watched;
      made_[routes].verdict = source.verdict;
      made_[routes++].stops.clear();
    }
    Route& route = made_[routes - 1];
    for (int at = std::max(piece.first, 0); (piece.last - at) * piece.step >= 0; at += piece.step) {
      const Stop& stop = route.stops.emplace_back(source.stops[at]);
      if (stop.task == NONE || source.robot == route.robot) continue;
      if (source.robot->must_watch[stop.task] || route.robot->must_watch[stop.task] ||
          source.robot->recipes[stop.task] != route.robot->recipes[stop.task]) {
        return NONE;
      }
    }
    draft_.work += 4 * std::abs(piece.last - piece.first);
  }
  return routes;
}

// Takes the traced routes if they lower the score.
bool Exchanger::apply() {
  const int routes = assemble();
  if (routes == NONE) return false;
  const double most_score = draft_.score(draft_.scoring) - least_gain_ / 2;
  const auto end = made_.begin() + routes;
  const auto is_whole = [&](const Route& route) { return order_.broken_tasks(route).empty(); };
  if (!std::all_of(made_.begin(), end, is_whole)) return false;
  for (auto route = made_.begin(); route != end; ++route) {
    route->measure();
    route->verdict = draft_.judge.verdict(*route, draft_.work);
    draft_.work += 50 + 10 * route->size();
  }
  const auto swap_all = [&] {
    for (auto route = made_.begin(); route != end; ++route)
      std::swap(*route, draft_.routes[route->robot->number]);
  };
  swap_all();
  if (draft_.score(draft_.scoring) > most_score) {
    swap_all();
    return false;
  }
  for (auto route = made_.begin(); route != end; ++route) draft_.change(route->robot->number);
  return true;
}

}  // namespace search
