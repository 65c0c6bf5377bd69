// The Python face of the kernel: it checks arguments and holds roots. See ../_kernel.pyi.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <utility>

#include "operations.hpp"
#include "prune.hpp"
#include "queries.hpp"

namespace py = pybind11;
using namespace kernel;

namespace {

void require(bool condition, const char* message) {
  if (!condition) throw py::value_error(message);
}

struct Manager : std::enable_shared_from_this<Manager> {
  explicit Manager(std::vector<Index> variables)
      : store([this] { poll(); }),
        order(std::move(variables)),
        levels(order.size(), TERMINAL_LEVEL) {
    require(order.size() <= MAX_LEVELS, "too many variables");
    for (Index level = 0; level < order.size(); ++level) {
      require(order[level] < order.size() && levels[order[level]] == TERMINAL_LEVEL,
              "the order must hold each of the variables 0 to n - 1 once");
      levels[order[level]] = level;
    }
  }

  std::vector<Index> increasing_levels(std::vector<Index> variables) const {
    for (std::size_t k = 0; k < variables.size(); ++k) {
      variables[k] = levels.at(variables[k]);
      require(k == 0 || variables[k - 1] < variables[k], "the variables must follow the order");
    }
    return variables;
  }

  // An operation that lasts until its first poll goes on without the GIL, so short ones pay
  // nothing.
  template <typename Operation>
  auto run(Operation operation) {
    require(!is_busy_, "the manager is in use by another thread");
    is_busy_ = true;
    struct End {
      Manager& manager;
      ~End() { manager.end_operation(); }
    } end{*this};
    return store.run(operation);
  }

  // Python's collector may drop a diagram from another thread while an operation runs.
  void release(Index node) {
    if (is_busy_)
      late_releases_.push_back(node);
    else
      store.release(node);
  }

  Store store;
  std::vector<Index> order, levels;
  Index substitutions = 0;
  py::object check = py::none();

 private:
  void poll() {
    lock();
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    if (!check.is_none()) check();
    unlocked_ = PyEval_SaveThread();
  }

  void lock() {
    if (unlocked_) PyEval_RestoreThread(std::exchange(unlocked_, nullptr));
  }

  void end_operation() {
    lock();
    is_busy_ = false;
    for (const Index node : late_releases_) store.release(node);
    late_releases_.clear();
  }

  bool is_busy_ = false;
  PyThreadState* unlocked_ = nullptr;
  std::vector<Index> late_releases_;
};

// Keeps its nodes from the garbage collector for as long as it lives.
struct Diagram {
  Diagram(Manager& owner, Edge root) : manager(owner.shared_from_this()), edge(root) {
    manager->store.hold(edge.node);
  }
  Diagram(const Diagram& other) : Diagram(*other.manager, other.edge) {}
  Diagram(Diagram&&) = default;
  Diagram& operator=(const Diagram&) = delete;
  ~Diagram() {
    if (manager) manager->release(edge.node);
  }

  Edge in(const Manager& expected) const {
    require(manager.get() == &expected, "the diagrams belong to different managers");
    return edge;
  }

  std::shared_ptr<Manager> manager;
  Edge edge;
};

struct HeldSubstitution {
  std::shared_ptr<Manager> manager;
  Substitution substitution;
  std::vector<Diagram> held;
};

template <typename Operation>
Diagram build(Manager& m, Operation operation) {
  return {m, m.run([&] { return operation(m.store); })};
}

template <Edge (*operation)(Store&, Edge, Edge)>
Diagram binary(const Diagram& f, const Diagram& g) {
  return build(*f.manager, [&](Store& s) { return operation(s, f.edge, g.in(*f.manager)); });
}

Edge constant(double value) {
  require(value >= 0 && std::isfinite(value), "values must be finite and 0 or more");
  return value == 0 ? NOTHING : Edge{weight_of(value), ONE};
}

Diagram table(Manager& m, std::vector<Index> variables,
              const std::map<std::uint64_t, double>& values) {
  require(variables.size() < 64, "a table has at most 63 variables");
  const auto levels = m.increasing_levels(std::move(variables));
  std::vector<Row> rows;
  for (const auto& [bits, value] : values) {
    require(bits >> levels.size() == 0, "a row has more bits than the table has variables");
    if (const Edge edge = constant(value); edge.node != ZERO) rows.push_back({bits, edge.weight});
  }
  return build(m, [&](Store& s) { return from_table(s, levels, rows); });
}

HeldSubstitution substitution(Manager& m, const std::map<Index, Diagram>& indicators) {
  HeldSubstitution result{m.shared_from_this(), {++m.substitutions, {}}, {}};
  for (const auto& [variable, indicator] : indicators) {
    result.substitution.replacements.emplace_back(m.levels.at(variable), indicator.in(m).node);
    result.held.push_back(indicator);
  }
  std::sort(result.substitution.replacements.begin(), result.substitution.replacements.end());
  return result;
}

template <Edge (*operation)(Store&, Edge, Edge, Index)>
Diagram product_over(const Diagram& f, const Diagram& g, std::vector<Index> variables) {
  const auto levels = f.manager->increasing_levels(std::move(variables));
  return build(*f.manager, [&](Store& s) {
    Edge cube{0, ONE};
    for (auto at = levels.rbegin(); at != levels.rend(); ++at) cube = s.make(*at, NOTHING, cube);
    return operation(s, f.edge, g.in(*f.manager), cube.node);
  });
}

template <Edge (*operation)(Store&, Edge, Edge, Index)>
Diagram over(const Diagram& f, std::vector<Index> variables) {
  return product_over<operation>(f, Diagram(*f.manager, constant(1)), std::move(variables));
}

Weight weight_of_risk(double risk) {
  require(!std::isnan(risk), "a risk must be a number");
  return std::llround(std::clamp(risk, -1000.0, 1000.0) * WEIGHT_UNIT);
}

Diagram pruned(const Diagram& f, const std::vector<double>& risks, double most) {
  Manager& m = *f.manager;
  require(risks.size() == m.order.size(), "each variable needs a risk");
  std::vector<Weight> penalties;
  for (const Index variable : m.order) {
    require(risks[variable] >= 0, "risks must be 0 or more");
    penalties.push_back(weight_of_risk(risks[variable]));
  }
  return build(m, [&](Store& s) { return prune(s, f.edge, penalties, weight_of_risk(most)); });
}

py::list greatest_rows(const Diagram& f, std::vector<Index> variables, std::size_t count) {
  const Manager& m = *f.manager;
  const py::object from_bytes = py::type::of(py::int_()).attr("from_bytes");
  py::list rows;
  for (const auto& row : greatest(m.store, m.order, f.edge, m.increasing_levels(variables), count))
    rows.append(py::make_tuple(from_bytes(py::bytes(row.first), "little"), row.second));
  return rows;
}

double value_at(const Diagram& f, const py::int_& assignment) {
  const Manager& m = *f.manager;
  const py::bytes bits = assignment.attr("to_bytes")(m.order.size() / 8 + 1, "little");
  return evaluate(m.store, m.order, f.edge, std::string_view(bits));
}

void bind_diagram(py::class_<Diagram>& diagram) {
  diagram.def("maximum", binary<maximum>)
      .def("minimum", binary<minimum>)
      .def("__add__", binary<add>)
      .def("__mul__", binary<multiply>)
      .def("scale",
           [](const Diagram& f, double factor) {
             return build(*f.manager,
                          [&](Store& s) { return multiply(s, f.edge, constant(factor)); });
           })
      .def("choose",
           [](const Diagram& f, const Diagram& then, const Diagram& otherwise) {
             Manager& m = *f.manager;
             return build(
                 m, [&](Store& s) { return choose(s, f.edge.node, then.in(m), otherwise.in(m)); });
           })
      .def("compose",
           [](const Diagram& f, const HeldSubstitution& held) {
             return build(*held.manager, [&](Store& s) {
               return compose(s, f.in(*held.manager), held.substitution);
             });
           })
      .def("support",
           [](const Diagram& f) {
             return build(*f.manager, [&](Store& s) { return support(s, f.edge); });
           })
      .def("sum_out", over<product_sum>)
      .def("max_out", over<product_max>)
      .def("product_sum", product_over<product_sum>)
      .def("product_max", product_over<product_max>)
      .def("prune", pruned)
      .def("exceeds",
           [](const Diagram& f, const Diagram& g, double tolerance) {
             Store& s = f.manager->store;
             const Weight most =
                 f.manager->run([&] { return excess(s, f.edge, g.in(*f.manager)); });
             return static_cast<double>(most) > tolerance * WEIGHT_UNIT;
           })
      .def("evaluate", value_at)
      .def("greatest", greatest_rows)
      .def("branches",
           [](const Diagram& f) {
             Manager& m = *f.manager;
             const Index level = m.store.level(f.edge.node);
             require(level != TERMINAL_LEVEL, "a constant has no branches");
             return std::make_tuple(m.order[level],
                                    Diagram(m, m.store.branch(f.edge.node, level, false)),
                                    Diagram(m, m.store.branch(f.edge.node, level, true)));
           })
      .def_property_readonly(
          "top",
          [](const Diagram& f) { return f.edge.node == ZERO ? 0.0 : factor_of(f.edge.weight); })
      .def_property_readonly("node", [](const Diagram& f) { return f.edge.node; })
      .def("__bool__", [](const Diagram& f) { return f.edge.node != ZERO; })
      .def("__hash__", [](const Diagram& f) { return f.edge.node ^ f.edge.weight; })
      .def(
          "__eq__",
          [](const Diagram& f, const Diagram& g) {
            return f.manager == g.manager && f.edge == g.edge;
          },
          py::is_operator());
}

void bind_manager(py::class_<Manager, std::shared_ptr<Manager>>& manager) {
  manager.def(py::init<std::vector<Index>>())
      .def("constant", [](Manager& m, double value) { return Diagram(m, constant(value)); })
      .def("variable",
           [](Manager& m, Index variable) {
             return table(m, {variable}, {{1, 1.0}});
           })
      .def("table", table)
      .def("substitution", substitution)
      .def("count_nodes",
           [](const Manager& m, const std::vector<Diagram>& diagrams) {
             std::vector<Index> roots;
             for (const Diagram& diagram : diagrams) roots.push_back(diagram.in(m).node);
             return count_nodes(m.store, std::move(roots));
           })
      .def("collect", [](Manager& m) { m.store.collect(); })
      .def("reserve_cache", [](Manager& m, std::size_t size) { m.store.reserve_cache(size); })
      .def("limit_memory", [](Manager& m, std::size_t size) { m.store.memory_limit = size; })
      .def("check_with", [](Manager& m, py::object check) { m.check = std::move(check); })
      .def_property_readonly("bytes", [](const Manager& m) { return m.store.bytes(); })
      .def_property_readonly("nodes", [](const Manager& m) { return m.store.used(); })
      .def_property_readonly("work", [](const Manager& m) { return m.store.work(); })
      .def_property_readonly("peak_nodes", [](const Manager& m) { return m.store.peak; });
}

}  // namespace

PYBIND11_MODULE(_kernel, module) {
  module.attr("MAX_VARIABLES") = MAX_LEVELS;
  py::class_<HeldSubstitution> held(module, "Substitution");
  py::class_<Diagram> diagram(module, "Diagram");
  py::class_<Manager, std::shared_ptr<Manager>> manager(module, "Manager");
  bind_diagram(diagram);
  bind_manager(manager);
}
