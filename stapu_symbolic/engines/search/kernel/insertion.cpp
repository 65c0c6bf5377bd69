#include "insertion.hpp"

namespace search {

namespace {

constexpr int CHEAPEST_JUDGED = 3;  // bids for one task, once one has passed
constexpr int OTHERS_JUDGED = 2;

bool may_need_verdict(const Route& route, int task) {
  return route.verdict.reach != NONE || route.robot->must_watch[task] ||
         route.network().has_wide_sites();
}

}  // namespace

bool Inserter::insert(int task, int blink, int only) {
  task_ = task;
  blink_ = blink;
  makespan_ = draft_.makespan();
  best_ = {MISSING, NONE, NONE};
  links_.clear();
  unjudged_.clear();
  for (int robot = 0; robot < count(draft_.routes); ++robot) {
    const Route& route = draft_.routes[robot];
    const Recipe* recipe = route.robot->recipes[task];
    if (!recipe || (only != NONE && robot != only)) continue;
    const int skipped = blink ? draft_.random.below(route.size() + blink) : NONE;
    if (recipe->options.empty()) {
      bid(robot, {0, NONE});
    } else if (recipe->stages == 2) {
      bid_single_stops(robot, skipped);
    } else {
      bid_sequences(robot, skipped);
    }
  }
  judge_bids();
  if (best_.robot == NONE) return false;
  Route& route = draft_.change(best_.robot);
  apply(route, best_.link);
  route.verdict = best_verdict_;
  return true;
}

int Inserter::link(int position, int option, int earlier) {
  links_.push_back({position, option, earlier});
  return count(links_) - 1;
}

// The common case of `bid_sequences`, in a tighter loop.
void Inserter::bid_single_stops(int robot, int skipped) {
  const Route& route = draft_.routes[robot];
  const std::vector<Option>& options = route.robot->recipes[task_]->options;
  const bool bids_everywhere = may_need_verdict(route, task_);
  for (int option = 0; option < count(options); ++option) {
    if (count(options) > 1 && blinks()) continue;
    const int site = options[option].site;
    const double* inward = route.network().lengths_to(site);
    const double* outward = route.network().lengths_from(site);
    double arrival = route.length_to(0, site), least = best_.price;
    int cheapest = NONE;
    for (int position = 0; position < count(route.stops); ++position) {
      const Stop& next = route.stops[position];
      const double added = arrival + outward[next.site] - next.leg;
      arrival = inward[next.site];
      if (added >= least || position == skipped) continue;
      if (bids_everywhere && (route.robot->must_watch[task_] || position <= route.verdict.reach ||
                              route.network().is_wide(site))) {
        bid(robot, {added, link(position, option, NONE)});
      } else {
        least = added;
        cheapest = position;
      }
    }
    if (cheapest != NONE) bid(robot, {least, link(cheapest, option, NONE)});
    draft_.work += 30 + 2 * route.size();
  }
}

// Dynamic programming along the route. `by_stage_` has the cheapest way to each stage with stops
// at earlier positions, and `by_option_` the cheapest that ends with that option at this position.
void Inserter::bid_sequences(int robot, int skipped) {
  const Route& route = draft_.routes[robot];
  const Network& network = route.network();
  const Recipe& recipe = *route.robot->recipes[task_];
  const std::vector<Option>& options = recipe.options;
  const bool bids_everywhere = may_need_verdict(route, task_);
  const int left_out = count(options) > 2 && blinks() ? draft_.random.below(count(options)) : NONE;
  by_stage_.assign(recipe.stages, {best_.price, NONE});
  by_stage_[FIRST_STAGE].added = 0;
  by_option_.resize(options.size());
  for (int position = 0; position < count(route.stops); ++position) {
    if (position == skipped) continue;
    const Stop& next = route.stops[position];
    for (int number = 0; number < count(options); ++number) {
      const Option& option = options[number];
      Partial way = by_stage_[option.from];
      if (option.from != FIRST_STAGE && way.link == NONE) way.added = UNREACHABLE;
      way.added += route.length_to(position, option.site);
      const double* inward = network.lengths_to(option.site);
      for (int earlier : recipe.arriving[option.from]) {
        const double added = by_option_[earlier].added + inward[options[earlier].site];
        if (added < way.added) way = {added, by_option_[earlier].link};
      }
      draft_.work += 8 + count(recipe.arriving[option.from]);
      const double closed = way.added + network.lengths_from(option.site)[next.site] - next.leg;
      const bool may_win = closed < best_.price && number != left_out;
      by_option_[number] = may_win ? Partial{way.added, link(position, number, way.link)}
                                   : Partial{UNREACHABLE, NONE};
    }
    for (int number = 0; number < count(options); ++number) {
      const Option& option = options[number];
      Partial way = by_option_[number];
      if (way.link == NONE) continue;
      way.added += network.lengths_from(option.site)[next.site] - next.leg;
      if (bids_everywhere && option.to == LAST_STAGE) {
        bid(robot, way);
      } else if (way.added < by_stage_[option.to].added) {
        by_stage_[option.to] = way;
      }
    }
  }
  if (by_stage_[LAST_STAGE].link != NONE) bid(robot, by_stage_[LAST_STAGE]);
}

void Inserter::bid(int robot, Partial insertion) {
  const Route& route = draft_.routes[robot];
  const double asked = price(route, insertion.added, added_duration(route, insertion.link));
  draft_.work += 20;
  if (asked >= best_.price || (best_.robot != NONE && blinks())) return;
  if (needs_verdict(route, insertion.link)) {
    unjudged_.push_back({asked, robot, insertion.link});
  } else {
    best_ = {asked, robot, insertion.link};
    best_verdict_ = route.verdict;
  }
}

// A verdict seldom lowers a price, so only bids that may still win are judged: the cheapest few,
// and a few others. Early stops suit `U` and deadlines, so the first stop's bids are favoured.
void Inserter::judge_bids() {
  std::stable_sort(unjudged_.begin(), unjudged_.end(),
                   [](const Bid& a, const Bid& b) { return a.price < b.price; });
  const int bids = count(unjudged_);
  int judged = 0;
  for (int rank = 0; rank < bids && unjudged_[rank].price < best_.price; ++rank) {
    const Bid& offer = unjudged_[rank];
    const Route& route = draft_.routes[offer.robot];
    const bool is_early = offer.link == NONE || links_[offer.link].position == 0;
    if (judged >= CHEAPEST_JUDGED && !(is_early && route.robot->must_watch[task_]) &&
        draft_.random.below(bids) >= OTHERS_JUDGED * (best_.robot == NONE ? 4 : 1)) {
      continue;
    }
    trial_ = route;
    apply(trial_, offer.link);
    draft_.work += 50 + 4 * route.size();
    if (!draft_.judge.is_on_time(trial_)) continue;
    ++judged;
    const double most_excess = route.verdict.excess + best_.price - offer.price;
    trial_.verdict = draft_.judge.verdict(trial_, draft_.work, most_excess);
    if (trial_.verdict.excess >= UNREACHABLE) continue;
    const double asked =
        price(route, trial_.length() - route.length(), trial_.duration() - route.duration());
    if (asked < best_.price) {
      best_ = {asked, offer.robot, offer.link};
      best_verdict_ = trial_.verdict;
    }
  }
}

bool Inserter::needs_verdict(const Route& route, int last) const {
  if (route.robot->must_watch[task_]) return true;
  const std::vector<Option>& options = route.robot->recipes[task_]->options;
  for (int at = last; at != NONE; at = links_[at].earlier) {
    if (links_[at].position <= route.verdict.reach) return true;
    if (route.network().is_wide(options[links_[at].option].site)) return true;
  }
  return false;
}

double Inserter::added_duration(const Route& route, int last) const {
  const std::vector<Option>& options = route.robot->recipes[task_]->options;
  double added = 0;
  int position = NONE, next = NONE;
  for (int at = last; at != NONE; at = links_[at].earlier) {
    if (links_[at].position != position) {
      position = links_[at].position;
      next = route.stops[position].site;
    }
    const int site = options[links_[at].option].site;
    added += route.duration_to(position, site) + route.network().duration(site, next) -
             route.duration_to(position, next);
    next = site;
  }
  return added;
}

// What the score gains if the route gains this length and duration.
double Inserter::price(const Route& route, double length, double duration) const {
  const Scoring& scoring = draft_.scoring;
  const double before = route.duration(), after = before + duration;
  return scoring.of(length, after) - scoring.of(0, before) +
         scoring.haste * std::max(after - makespan_, 0.0);
}

void Inserter::apply(Route& route, int last) const {
  const std::vector<Option>& options = route.robot->recipes[task_]->options;
  route.legs_duration += added_duration(route, last);
  for (int at = last; at != NONE; at = links_[at].earlier) {
    const Option& option = options[links_[at].option];
    const int position = links_[at].position;
    const double arrival = route.length_to(position, option.site);
    Stop& next = route.stops[position];
    const double onward = route.network().lengths_from(option.site)[next.site];
    route.legs_length += arrival + onward - next.leg;
    next.leg = onward;
    route.stops.insert(route.stops.begin() + position, {option.site, task_, &option, arrival});
  }
  if (route.robot->must_watch[task_]) route.watched.push_back(task_);
}

}  // namespace search
