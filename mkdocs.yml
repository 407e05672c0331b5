site_name: relkit
site_dir: dist/docs
strict: true
use_directory_urls: false
exclude_docs: "*.py"
hooks: [docs/reference.py]
validation: {anchors: warn, omitted_files: warn}
theme:
  name: material
  font: false
  features: [content.code.copy]
markdown_extensions: [tables, pymdownx.superfences, {toc: {permalink: true}}]
plugins:
  - search: {lang: [en, ru]}
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: null
            show_source: false
            show_if_no_docstring: false
            separate_signature: true
            merge_init_into_class: true
            filters: ["!^_"]
nav:
  - Home: index.md
  - Students:
      - English: students.md
      - Українською: students.uk.md
      - По-русски: students.ru.md
      - tutor.md
  - Teachers:
      - Quick start: quick-start.md
      - Швидкий старт: quick-start.uk.md
      - Быстрый старт: quick-start.ru.md
      - teachers.md
      - own-course.md
      - platforms.md
      - grading.md
      - reports.md
      - defence.md
      - adding-a-lab.md
      - translating.md
      - glossary.md
  - Library:
      - files.md
      - library/laws.md
      - library/fitting.md
      - library/goodness.md
      - library/plans.md
      - library/records.md
      - library/structures.md
      - library/markov.md
      - library/renewal.md
      - library/network.md
      - library/physics.md
  - Project: [architecture.md, benchmarks.md, credits.md]
