#include "search.hpp"

#include <cmath>

#include "resume.hpp"

namespace search {

namespace {

constexpr double LAST_HEAT = 0.05;
constexpr double COOLING_SHARE = 0.9;  // of a round. The rest is cold enough to break ties
constexpr double LEAST_GAIN = 2e-14, RISK_ROUNDING = 1e-10;
constexpr int MOST_RETRIED = 3;  // of the tasks that no route has, in one iteration
constexpr Work MOST_ITERATION_WORK = 50'000'000;  // so that a deadline is noticed

// The charge for overtime, as a multiple of the mean length for a unit of cost.
constexpr double FIRST_OVERTIME = 0.3, OVERTIME_GROWTH = 50;

constexpr double MOST_BOUND_SHARE = 0.25;      // of the stops, for exchanges
constexpr double ASCENT_PER_ITERATION = 3000;  // the work that a round may spend on it
constexpr int DEEP_ITERATION = 8;              // after the ascent, one counts as so many
constexpr double DEEP_SLACK = 3;               // mean legs

constexpr int RESUMED_STATES = 50;  // that a verdict may take, for each step of an earlier part
constexpr int MOST_FREE_STATES = 30'000, WORK_PER_FREE_STATE = 2000;

}  // namespace

Search::Search(const std::vector<Start>& starts, const std::vector<int>& open_tasks, double haste,
               std::uint64_t seed)
    : draft_(seed),
      inserter_(draft_),
      ruiner_(draft_, starts[0].network->tasks()),
      waiting_(open_tasks) {
  for (const Start& start : starts) {
    robots_.push_back(make_robot(count(robots_), start, open_tasks));
  }
  for (const Robot& robot : robots_) {
    best_.routes.emplace_back().robot = &robot;
    best_.routes.back().measure();
  }
  draft_.reset(best_);
  best_.missing = open_tasks;
  draft_.scoring.haste = haste;
  draft_.random.shuffle(waiting_);
}

void Search::resume(int robot, const std::vector<int>& places, const std::vector<int>& tasks) {
  std::vector<char> is_waiting(robots_[robot].codes.size(), false);
  for (int task : waiting_) is_waiting[task] = true;
  std::vector<int> wanted;
  for (int task : tasks) {
    if (is_waiting[task]) wanted.push_back(task);
  }
  Route route;
  route.robot = &robots_[robot];
  const std::vector<int> taken = search::resume(route, places, wanted);
  route.measure();
  route.verdict.states = RESUMED_STATES * std::min(count(places), 10'000);
  route.verdict = draft_.judge.verdict(route, draft_.work);
  if (route.length() >= MISSING || draft_.routes[robot].size() > 0) return;
  draft_.change(robot) = route;
  for (int task : taken) is_waiting[task] = false;
  const auto is_taken = [&](int task) { return !is_waiting[task]; };
  waiting_.erase(std::remove_if(waiting_.begin(), waiting_.end(), is_taken), waiting_.end());
}

bool Search::construct(Work allowed) {
  for (const Work end = draft_.work + allowed; !waiting_.empty(); waiting_.pop_back()) {
    if (draft_.work > end) return false;
    if (!inserter_.insert(waiting_.back(), 0)) draft_.missing.push_back(waiting_.back());
  }
  draft_.keep();
  best_ = draft_;
  make_exchangers();
  return true;
}

// Exchanges seldom keep a task's stops together and in order, so they are for missions of visits.
void Search::make_exchangers() {
  int bound_stops = 0;
  for (const Route& route : best_.routes) {
    for (int at = 0; at < route.size(); ++at) {
      const Stop& stop = route.stops[at];
      bound_stops +=
          route.robot->must_watch[stop.task] || route.robot->recipes[stop.task]->stages > 2;
    }
  }
  if (!exchangers_.empty() || bound_stops >= MOST_BOUND_SHARE * best_.stops()) return;
  for (const Robot& robot : robots_) {
    const auto is_alike = [&](const Robot& other) { return other.network == robot.network; };
    if (std::none_of(robots_.begin(), robots_.begin() + robot.number, is_alike)) {
      exchangers_.emplace_back(draft_, *robot.network, robots_);
    }
  }
}

void Search::balance(Balance aim) {
  balance_ = aim;
  draft_.scoring.limit = aim.limit;
}

void Search::begin(Round round) {
  if (!has_plan() && round_.iterations > 0) draft_.judge.try_harder();
  round_ = round;
  iterations_ = 0;
  work_before_ = draft_.work;
  breaks_ties_ = false;
  draft_.reset(best_);
  if (count(exchangers_) == 1 && has_plan()) {
    const double allowed = std::min(4.0 * round.work, ASCENT_PER_ITERATION * round.iterations);
    exchangers_[0].points().begin_ascent(best_.routes, static_cast<Work>(allowed));
  }
  double length = std::fmod(best_.length(), MISSING);
  if (balance_) length = std::max(length, balance_->most_risk);
  const double legs = best_.stops() + 1, price = robots_[0].network->graph.price;
  mean_leg_ = length / legs;
  mean_tie_ = std::min(price * best_.duration() / legs, mean_leg_);
  length_per_cost_ = best_.duration() > 0 ? length / best_.duration() : 0;
}

double Search::progress() const {
  return std::max({static_cast<double>(iterations_) / round_.iterations,
                   static_cast<double>(draft_.work - work_before_) / round_.work, least_progress_});
}

bool Search::anneal(Work allowed, double least_progress) {
  least_progress_ = least_progress;
  const Work end = draft_.work + allowed;
  while (!exchangers_.empty() && exchangers_[0].points().is_ascending()) {
    if (draft_.work > end) return false;
    exchangers_[0].points().ascend(draft_.work);
    work_before_ = draft_.work;
  }
  const bool is_deep = !exchangers_.empty() && exchangers_[0].points().has_ascended();
  for (; progress() < 1; iterations_ += is_deep ? DEEP_ITERATION : 1) {
    if (draft_.work > end) return false;
    const double cooled = progress() / COOLING_SHARE;
    if (balance_) {  // the limit grows from a wish into a rule
      draft_.scoring.overtime =
          length_per_cost_ * FIRST_OVERTIME * std::pow(OVERTIME_GROWTH, cooled);
    } else if (cooled >= 1 && !breaks_ties_) {
      breaks_ties_ = true;
      draft_.reset(best_);
    }
    if (iterations_ == 0) {
      exchange(true);
      draft_.keep();
      record();
    }
    const double heat = round_.heat * std::pow(LAST_HEAT / round_.heat, cooled);
    // A deep exchange can win back what a few poor insertions lose.
    iterate(breaks_ties_ ? 0.1 * mean_tie_ : heat * mean_leg_,
            is_deep ? DEEP_SLACK * mean_leg_ : 0);
  }
  return true;
}

void Search::iterate(double temperature, double slack) {
  const double most_score =
      draft_.score(draft_.scoring) + LEAST_GAIN - temperature * std::log(draft_.random.share());
  draft_.work += 300;
  std::vector<int>& missing = draft_.missing;
  draft_.random.shuffle(missing);
  const int left_out = std::max(count(missing) - MOST_RETRIED, 0);
  ruiner_.ruin();
  waiting_.assign(missing.begin() + left_out, missing.end());
  missing.resize(left_out);
  recreate(most_score + slack);
  exchange(false);
  if (draft_.score(draft_.scoring) > most_score) {
    draft_.undo();
    return;
  }
  draft_.keep();
  record();
}

void Search::exchange(bool everywhere) {
  if (draft_.length() >= MISSING) return;
  for (Exchanger& exchanger : exchangers_) exchanger.improve(everywhere);
}

// Stops early once the routes are past `most_score`: a further task seldom shortens them.
void Search::recreate(double most_score) {
  Random& random = draft_.random;
  std::vector<int>& tasks = waiting_;
  if (random.one_in(3)) {
    if (random.one_in(2)) std::reverse(tasks.begin(), tasks.end());
  } else {
    random.shuffle(tasks);
  }
  const Work end = draft_.work + MOST_ITERATION_WORK;
  const int blink = random.one_in(4) ? 5 : 100;
  // An idle robot seldom wins one task alone, although it may do well with several.
  int only = random.one_in(10) ? random.below(count(robots_)) : NONE;
  for (int task : tasks) {
    const bool is_placed = draft_.work <= end && draft_.score(draft_.scoring) <= most_score &&
                           (inserter_.insert(task, blink, only) || inserter_.insert(task, 0));
    if (!is_placed) draft_.missing.push_back(task);
    only = NONE;
  }
  tasks.clear();
}

void Search::record() {
  if (balance_) {
    const double price = robots_[0].network->graph.price;
    const auto is_allowed = [&](const Routes& routes) {
      return routes.length() - price * routes.duration() <= balance_->most_risk + RISK_ROUNDING;
    };
    if (!is_allowed(draft_)) return;
    const double makespan = draft_.makespan(), least = best_.makespan();
    const bool is_safer = makespan <= least && draft_.length() < best_.length() - LEAST_GAIN;
    if (is_allowed(best_) && !is_safer && makespan >= least * (1 - 1e-9)) return;
  } else if (draft_.score(draft_.scoring) >= best_.score(draft_.scoring) - LEAST_GAIN) {
    return;
  }
  best_ = draft_;
  ++improvements_;
}

std::optional<std::vector<int>> Search::walk(int robot) {
  std::vector<int> moves;
  Work uncounted = 0;
  const Verdict verdict = find_walk(best_.routes[robot], Judge::WIDEST, uncounted, &moves);
  if (verdict.excess >= UNREACHABLE) return std::nullopt;
  return moves;
}

// With few tasks, the robot also tries them in no fixed order, so that outcomes can decide it.
std::optional<std::vector<Step>> Search::strategy(int robot) {
  const Route& route = best_.routes[robot];
  std::vector<Step> steps, free_steps;
  Work uncounted = 0;
  const Verdict verdict = find_strategy(
      route, {4 * draft_.judge.limits(route, 0).states, UNREACHABLE}, uncounted, &steps);
  if (verdict.excess >= UNREACHABLE) return std::nullopt;
  Route free;
  free.robot = route.robot;
  free.watched = route.watched;
  for (int at = 0; at < route.size(); ++at) {
    const Stop& stop = route.stops[at];
    if (route.robot->must_watch[stop.task] || stop.option->to != LAST_STAGE) continue;
    free.watched.push_back(stop.task);
  }
  const int most_states =
      static_cast<int>(std::min<Work>(round_.work / WORK_PER_FREE_STATE, MOST_FREE_STATES));
  if (std::ldexp(route.network().graph.size(), count(free.watched)) > most_states) return steps;
  free.measure();
  free.verdict = find_strategy(free, {most_states, UNREACHABLE}, uncounted, &free_steps);
  return free.length() < route.legs_length + verdict.excess - RISK_ROUNDING ? free_steps : steps;
}

}  // namespace search
