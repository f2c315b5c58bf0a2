site_name: cayleyviz
exclude_docs: "*.py"
nav:
  - Overview: index.md
  - tutorial.md
  - multivectors.md
  - ginac.md
  - dirac.md
  - mathematics.md
  - pictures.md
  - explore.md
  - backends.md
  - cli.md
  - api.md
  - performance.md
  - architecture.md
theme: readthedocs
validation:
  anchors: warn
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: numpy
            docstring_options: { warnings: false }
            filters: ["!^_", "^__call__$"]
            heading_level: 3
            members_order: source
            show_root_heading: true
            show_source: false
