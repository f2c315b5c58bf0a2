site_name: cayleyviz
exclude_docs: "*.py"
nav:
  - Overview: index.md
  - tutorial.md
  - multivectors.md
  - geometry.md
  - dirac.md
  - ginac.md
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
