title: Prediction Uncertainty in PLS
author: the plslit contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [_build, ".*", "**.ipynb_checkpoints"]

# The repository's address, such as https://github.com/OWNER/NAME. Setting
# it turns on the source and launch buttons; nothing else needs to change.
repository:
  url: ""
  branch: main

execute:
  # tools/outputs.py names the cache, and fills it before Sphinx reads a page.
  execute_notebooks: cache
  # This page needs data that we may not ship, so it is stored with outputs.
  exclude_patterns: ["04b-*"]
  stderr_output: error

bibtex_bibfiles: [book/references.bib]

latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false
  latex_documents:
    targetname: plslit.tex

parse:
  myst_enable_extensions: [colon_fence, deflist, dollarmath]

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx-mathjax-offline
    - sphinx_exercise
  local_extensions:
    tools.book: .
  recursive_update: true
  config:
    autodoc_member_order: bysource
    autodoc_typehints: none
    bibtex_default_style: plain
    bibtex_reference_style: author_year
    html_css_files: [book.css]
    html_static_path: [book/_static]
    html_theme_options:
      navbar_persistent: []
    language: en
    latex_additional_files: [tools/book/plslit.sty]
    latex_domain_indices: false
    latex_elements:
      extraclassoptions: oneside,openany
      figure_align: H
      fncychap: ""
      fontenc: \usepackage{mathpazo}\usepackage[no-math]{fontspec}
      fontpkg: |
        \setmainfont{TeX Gyre Pagella}
        \setsansfont{TeX Gyre Heros}[Scale=0.92]
        \setmonofont{DejaVu Sans Mono}[Scale=0.86]
      fvset: \fvset{fontsize=\small}
      makeindex: ""
      papersize: a4paper
      preamble: \usepackage{plslit}
      printindex: ""
      sphinxsetup: >-
        hmargin=2.6cm, vmargin=2.6cm, verbatimforcewraps,
        VerbatimColor={gray}{0.97}, VerbatimBorderColor={gray}{0.8},
        verbatimhintsturnover=false
    latex_table_style: [booktabs]
    mathjax3_config:
      # Without this, an undefined macro is drawn in red and passes unseen.
      tex: {packages: {"[-]": [noundefined]}}
    myst_heading_anchors: 2
    napoleon_use_ivar: true
    napoleon_use_rtype: false
    strip_signature_backslash: true
    nb_code_prompt_hide: Hide the code
    nb_code_prompt_show: Show the code
    nb_execution_show_tb: true
    nb_merge_streams: true
    # Tables and sliders are redrawn for print from their HTML.
    nb_mime_priority_overrides: [[latex, text/html, 5]]
