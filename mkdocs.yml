site_name: GDM
site_description: Common cause failure analysis with the General Dependency Model
use_directory_urls: false
exclude_docs: "*.py"
hooks: [docs/api_reference.py]
watch: [gdm]

theme:
  name: material
  font: false
  features: [navigation.sections, navigation.footer, content.code.copy, search.highlight]

markdown_extensions:
  - pymdownx.superfences
  - toc: {permalink: true, toc_depth: 3}

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            separate_signature: true
            docstring_section_style: list
            filters: ["!^_", "!^model_"]

validation: {omitted_files: warn, absolute_links: warn, unrecognized_links: warn, anchors: warn}

nav:
  - index.md
  - tutorial.md
  - How to:
      - bring-a-model.md
      - causes.md
      - judgements.md
      - assess-an-event.md
      - standby.md
      - estimate-from-a-log.md
      - decisions.md
      - workbench.md
      - pictures.md
      - generic-pwr.md
      - examples.md
  - The model and the algorithms:
      - model.md
      - conventional.md
      - algorithms.md
      - sampling.md
      - cut-set-method.md
      - sources.md
  - Reference:
      - commands.md
      - files.md
      - event-trees.md
      - other-programs.md
      - open-psa.md
      - estimation.md
      - routes.md
      - api.md
      - API reference:
          - api/functions.md
          - api/classes.md
          - api/estimation.md
          - api/parts.md
      - upgrading.md
  - Evidence:
      - verification.md
      - validation-estimation.md
      - performance.md
      - architecture.md
  - glossary.md
