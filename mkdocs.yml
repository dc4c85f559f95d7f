site_name: vrptw
theme:
  name: readthedocs
  highlightjs: false
nav:
  - Getting started: index.md
  - Your own data: data.md
  - The plan: plans.md
  - Fleets and real days: fleets.md
  - Rush hours, rests, rides and tips: time.md
  - Wages, lateness and prizes: prices.md
  - Planning again: replanning.md
  - Real roads: roads.md
  - Addresses: addresses.md
  - Proving the fleet: proofs.md
  - What would save a vehicle: explain.md
  - The page: page.md
  - "VROOM's files": vroom.md
  - Embedding: embedding.md
  - A rule of your own: own-rules.md
  - The algorithm: algorithm.md
  - Benchmarks: benchmarks.md
  - The study: study.md
  - Clusters: clusters.md
  - Formats and limits: formats.md
  - Glossary: glossary.md
  - API: api.md
  - Working on the code: development.md
  - Adding a rule: adding-a-rule.md
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: numpy
            show_root_heading: true
            show_source: false
            allow_inspection: false
