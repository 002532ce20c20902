# The site's title, output folder and page order. tools/build_docs.py reads them.
# An `auto` pattern adds the notebooks that are listed nowhere else.
project:
  type: website
  output-dir: _docs
  render:
    - "nbs/**/*.ipynb"

format:
  html:
    toc: true

website:
  title: sing_nb
  search: true
  sidebar:
    style: docked
    contents:
      - nbs/index.ipynb
      - section: How to
        contents:
          - nbs/guide/install.ipynb
          - nbs/guide/own_data.ipynb
          - nbs/guide/gaps_and_labels.ipynb
          - nbs/guide/designs.ipynb
          - nbs/guide/hidden_causes.ipynb
          - nbs/guide/choosing.ipynb
          - nbs/guide/reading.ipynb
          - nbs/guide/how_sure.ipynb
          - nbs/guide/planning.ipynb
          - nbs/guide/large.ipynb
          - nbs/guide/command_line.ipynb
          - nbs/guide/explorers.ipynb
          - nbs/guide/coming_from.ipynb
          - nbs/guide/faq.ipynb
          - nbs/guide/glossary.ipynb
      - section: The course
        contents:
          - nbs/course/overview.ipynb
          - nbs/course/correlation.ipynb
          - nbs/graphs/score.ipynb
          - nbs/maps/triangular.ipynb
          - nbs/maps/fitting.ipynb
          - nbs/graphs/threshold.ipynb
          - nbs/graphs/sparsity.ipynb
          - nbs/graphs/loop.ipynb
          - nbs/course/local.ipynb
          - nbs/course/model.ipynb
      - section: Case studies
        contents:
          - nbs/cases/cells.ipynb
          - nbs/cases/questionnaire.ipynb
          - nbs/cases/air.ipynb
      - section: The paper's examples
        contents:
          - nbs/examples/butterfly.ipynb
          - nbs/examples/nonparanormal.ipynb
          - nbs/examples/cubic.ipynb
          - nbs/examples/star.ipynb
          - nbs/examples/lorenz96.ipynb
          - nbs/examples/cells.ipynb
          - nbs/examples/claims.ipynb
      - section: API reference
        contents:
          - nbs/reference.ipynb
          - nbs/api/learning.ipynb
          - nbs/api/results.ipynb
          - nbs/api/pictures.ipynb
          - nbs/api/certainty.ipynb
          - nbs/api/groups.ipynb
          - nbs/api/model.ipynb
          - nbs/api/maps.ipynb
          - nbs/api/input.ipynb
          - nbs/api/datasets.ipynb
          - nbs/api/explorers.ipynb
      - section: Evidence and limits
        contents:
          - nbs/guide/limits.ipynb
          - nbs/guide/benchmarks.ipynb
          - nbs/guide/benchmarks_designs.ipynb
          - nbs/guide/benchmarks_model.ipynb
          - nbs/guide/p_values.ipynb
          - auto: nbs/guide/*.ipynb
          - nbs/course/sources.ipynb
      - section: For developers
        contents:
          - nbs/contributing.ipynb
          - section: The source
            contents:
              - section: How SING is made fast
                contents:
                  - nbs/maps/basis.ipynb
                  - nbs/maps/terms.ipynb
                  - nbs/maps/component.ipynb
                  - nbs/maps/marginals.ipynb
                  - nbs/maps/mle.ipynb
                  - nbs/maps/derivatives.ipynb
                  - nbs/graphs/hessian.ipynb
                  - nbs/graphs/sing.ipynb
                  - nbs/graphs/selection.ipynb
                  - nbs/graphs/keywords.ipynb
                  - auto: nbs/maps/*.ipynb
                  - auto: nbs/graphs/*.ipynb
              - section: Tools on arrays
                contents:
                  - auto: nbs/stats/*.ipynb
              - section: The local method in full
                contents:
                  - nbs/local/columns.ipynb
                  - nbs/local/conditioning.ipynb
                  - nbs/local/regression.ipynb
                  - nbs/local/tails.ipynb
                  - nbs/local/pair_test.ipynb
                  - nbs/local/prior.ipynb
                  - nbs/local/screening.ipynb
                  - nbs/local/linear_model.ipynb
                  - nbs/local/posterior.ipynb
                  - nbs/local/growth.ipynb
                  - nbs/local/search.ipynb
                  - nbs/local/multiplicity.ipynb
                  - nbs/local/edge_scores.ipynb
                  - nbs/local/findings.ipynb
                  - auto: nbs/local/*.ipynb
              - section: The front doors
                contents:
                  - nbs/learn.ipynb
                  - nbs/pipeline.ipynb
                  - nbs/groups/compare.ipynb
                  - nbs/between.ipynb
                  - nbs/resampling.ipynb
                  - nbs/stability.ipynb
                  - nbs/methods.ipynb
                  - nbs/estimator.ipynb
              - section: Covariates, people, time and hidden causes
                contents:
                  - nbs/context/state.ipynb
                  - nbs/context/covariates.ipynb
                  - nbs/context/series.ipynb
                  - nbs/context/lags.ipynb
                  - nbs/context/panels.ipynb
                  - nbs/context/uncertainty.ipynb
                  - nbs/context/hidden.ipynb
                  - nbs/context/factor_model.ipynb
                  - nbs/context/sampler.ipynb
                  - nbs/context/composition.ipynb
                  - auto: nbs/context/*.ipynb
              - section: Differences between groups
                contents:
                  - nbs/groups/margins.ipynb
                  - nbs/groups/difference.ipynb
                  - auto: nbs/groups/*.ipynb
              - section: Warnings and their remedies
                contents:
                  - nbs/diagnosis/diagnose.ipynb
                  - nbs/diagnosis/batches.ipynb
                  - nbs/diagnosis/serial.ipynb
                  - nbs/diagnosis/common_cause.ipynb
                  - auto: nbs/diagnosis/*.ipynb
              - section: Reading a file
                contents:
                  - nbs/files/read_table.ipynb
                  - auto: nbs/files/*.ipynb
              - section: Checking a table
                contents:
                  - nbs/data/build.ipynb
                  - nbs/data/table.ipynb
                  - nbs/data/column_kinds.ipynb
                  - nbs/data/time_steps.ipynb
                  - nbs/data/checks.ipynb
                  - nbs/data/redundancy.ipynb
                  - nbs/data/dependent_rows.ipynb
                  - nbs/data/constraints.ipynb
                  - auto: nbs/data/*.ipynb
              - section: Results
                contents:
                  - nbs/results/result.ipynb
                  - nbs/results/tables.ipynb
                  - nbs/results/base.ipynb
                  - nbs/results/records.ipynb
                  - nbs/results/local.ipynb
                  - nbs/results/sing.ipynb
                  - nbs/results/groups.ipynb
                  - nbs/results/stability.ipynb
                  - nbs/results/comparison.ipynb
                  - nbs/results/views.ipynb
                  - nbs/results/text.ipynb
                  - nbs/results/saving.ipynb
                  - nbs/results/loading.ipynb
                  - auto: nbs/results/*.ipynb
              - section: Pictures
                contents:
                  - nbs/plots/spec.ipynb
                  - nbs/plots/layout.ipynb
                  - nbs/plots/labels.ipynb
                  - nbs/plots/geometry.ipynb
                  - nbs/plots/drawing.ipynb
                  - nbs/plots/graph.ipynb
                  - nbs/plots/html.ipynb
                  - nbs/plots/dependence.ipynb
                  - nbs/plots/charts.ipynb
                  - nbs/plots/axes.ipynb
                  - auto: nbs/plots/*.ipynb
              - section: Command line, explorers and data sets
                contents:
                  - nbs/cli/run.ipynb
                  - nbs/cli/flags.ipynb
                  - nbs/cli/report.ipynb
                  - nbs/cli/outputs.ipynb
                  - nbs/explorers/base.ipynb
                  - nbs/explorers/table.ipynb
                  - nbs/explorers/analysis.ipynb
                  - nbs/explorers/examples.ipynb
                  - nbs/explorers/theory.ipynb
                  - nbs/datasets/synthetic.ipynb
                  - nbs/datasets/cells.ipynb
                  - auto: nbs/cli/*.ipynb
                  - auto: nbs/explorers/*.ipynb
                  - auto: nbs/datasets/*.ipynb
              - section: Workers, limits and errors
                contents:
                  - nbs/parallel.ipynb
                  - nbs/limits.ipynb
                  - nbs/arrays.ipynb
                  - nbs/errors.ipynb
                  - auto: nbs/*.ipynb
