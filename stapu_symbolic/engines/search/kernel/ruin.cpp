#include "ruin.hpp"

namespace search {

namespace {

constexpr int MOST_STRINGS = 3, LONGEST_STRING = 12;
constexpr int SPLICE_RARITY = 8;

}  // namespace

void Ruiner::ruin() {
  Random& random = draft_.random;
  stops_ = draft_.stops();
  const int robot = random.below(count(draft_.routes));
  const std::vector<int>& watched = draft_.routes[robot].watched;
  if (!watched.empty() && random.one_in(8)) {  // such a task may have no stop
    remove(watched[random.below(count(watched))]);
    draft_.change(robot);
  }
  if (stops_ > 0 && random.one_in(SPLICE_RARITY)) {
    splice(any_stop());
  } else if (stops_ > 0) {
    const Spot seed = any_stop();
    remove_string(seed, LONGEST_STRING);
    for (int more = random.below(MOST_STRINGS); more > 0; --more) {
      remove_string(near(seed, 1 + stops_ / (2 + random.below(12))), LONGEST_STRING);
    }
  }
  close_gaps();
}

Ruiner::Spot Ruiner::any_stop() {
  Spot spot{0, draft_.random.below(stops_)};
  while (spot.position >= draft_.routes[spot.robot].size()) {
    spot.position -= draft_.routes[spot.robot++].size();
  }
  return spot;
}

// The nearest of some stops drawn at random. To a robot of another kind, the seed is where that
// robot would stop for the same task.
Ruiner::Spot Ruiner::near(Spot seed, int samples) {
  const Route& home = draft_.routes[seed.robot];
  const Stop& stop = home.stops[seed.position];
  const auto option = stop.option - home.robot->recipes[stop.task]->options.data();
  Spot nearest = any_stop();
  double least = UNREACHABLE;
  draft_.work += 15 * samples;
  for (; samples > 0; --samples) {
    const Spot spot = any_stop();
    const Route& route = draft_.routes[spot.robot];
    const Recipe* recipe = route.robot->recipes[stop.task];
    const Stop& other = route.stops[spot.position];
    if (!recipe || recipe->options.empty() || is_removed_[other.task]) continue;
    const int site = recipe->options[option % count(recipe->options)].site;
    const double length = route.network().lengths_from(site)[other.site];
    if (length < least) {
      least = length;
      nearest = spot;
    }
  }
  return nearest;
}

void Ruiner::remove(int task) {
  if (!is_removed_[task]) draft_.missing.push_back(task);
  is_removed_[task] = true;
}

void Ruiner::remove_string(Spot centre, int most) {
  const Route& route = draft_.change(centre.robot);
  const int length = 1 + draft_.random.below(std::min(most, route.size()));
  const int first =
      std::clamp(centre.position - draft_.random.below(length), 0, route.size() - length);
  for (int position = first; position < first + length; ++position) {
    remove(route.stops[position].task);
  }
}

// Moves the piece from the seed on to a place near it, or to the start of a route.
void Ruiner::splice(Spot seed) {
  Random& random = draft_.random;
  if (random.one_in(3)) seed.position = 0;
  Route& giver = draft_.change(seed.robot);
  const int rest = giver.size() - seed.position;
  const int end = seed.position + (random.one_in(3) ? 1 + random.below(rest) : rest);
  const bool is_turned = random.one_in(3);
  Spot target{random.below(count(draft_.routes)), 0};
  if (random.one_in(2)) {
    target = near({seed.robot, is_turned ? end - 1 : seed.position}, 1 + stops_ / 4);
    ++target.position;
  }
  std::vector<Stop> piece = cut_out(giver, seed.position, end);
  if (is_turned) std::reverse(piece.begin(), piece.end());
  Route& taker = draft_.change(target.robot);
  if (&taker == &giver && target.position > seed.position) {
    target.position = std::max(target.position - count(piece), seed.position);
  }
  if (&taker != &giver && random.one_in(2)) {
    put_in(giver, seed.position, cut_out(taker, target.position, taker.size()), *taker.robot);
  }
  put_in(taker, target.position, piece, *giver.robot);
  for (const Route* route : {&giver, &taker}) {
    for (int task : order_.broken_tasks(*route)) remove(task);
  }
  for (Spot cut : {seed, target}) {
    if (draft_.routes[cut.robot].size() > 0 && random.one_in(2))
      remove_string(cut, LONGEST_STRING / 2);
  }
}

std::vector<Stop> Ruiner::cut_out(Route& route, int first, int end) {
  std::vector<Stop> piece(route.stops.begin() + first, route.stops.begin() + end);
  route.stops.erase(route.stops.begin() + first, route.stops.begin() + end);
  return piece;
}

// A robot of another kind makes the like stops on its own map. A task that has none is removed.
void Ruiner::put_in(Route& route, int position, std::vector<Stop> piece, const Robot& giver) {
  const Robot& taker = *route.robot;
  int kept = 0;
  for (const Stop& stop : piece) {
    const Recipe *old = giver.recipes[stop.task], *own = taker.recipes[stop.task];
    const bool is_watched = giver.must_watch[stop.task] || taker.must_watch[stop.task];
    if (!own || own->options.size() != old->options.size() || (is_watched && &giver != &taker)) {
      remove(stop.task);
      continue;
    }
    const Option& option = own->options[stop.option - old->options.data()];
    piece[kept++] = {option.site, stop.task, &option};
  }
  route.stops.insert(route.stops.begin() + position, piece.begin(), piece.begin() + kept);
}

void Ruiner::close_gaps() {
  const auto is_removed = [&](int task) { return task != NONE && is_removed_[task]; };
  const auto is_for_removed = [&](const Stop& stop) { return is_removed(stop.task); };
  for (int robot = 0; robot < count(draft_.routes); ++robot) {
    if (!draft_.is_changed(robot)) continue;
    Route& route = draft_.change(robot);
    auto& stops = route.stops;
    auto& watched = route.watched;
    stops.erase(std::remove_if(stops.begin(), stops.end(), is_for_removed), stops.end());
    watched.erase(std::remove_if(watched.begin(), watched.end(), is_removed), watched.end());
    route.measure();
    route.verdict = draft_.judge.verdict(route, draft_.work);
    draft_.work += 50 + 10 * route.size();
  }
  for (int task : draft_.missing) is_removed_[task] = false;
}

}  // namespace search
