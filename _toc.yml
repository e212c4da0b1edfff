format: jb-book
root: book/index
parts:
  - chapters:
      - file: book/notation
  - caption: Chapters
    numbered: 2
    chapters:
      - file: book/01-didactic-pls
        sections:
          - file: book/01b-weights-tested
      - file: book/02-unscrambler-deviation
        sections:
          - file: book/02b-deviation-experiments
      - file: book/03-simpls-jacobians
        sections:
          - file: book/03b-recursion-on-trial
      - file: book/04-influence-function
        sections:
          - file: book/04b-published-experiments
          - file: book/04c-influence-on-trial
      - file: book/05-moment-linearization
        sections:
          - file: book/05b-moment-experiments
      - file: book/06-one-gradient
        sections:
          - file: book/06b-at-spectral-size
          - file: book/06c-all-folds-at-once
      - file: book/07-which-interval
        sections:
          - file: book/07b-coverage-study
      - file: book/08-your-own-data
        sections:
          - file: book/08b-preprocessing-leaks
      - file: book/09-laboratory-questions
        sections:
          - file: book/09b-validation-and-truth
          - file: book/09c-limits-channels-noise
  - caption: Reference
    chapters:
      - file: book/catalogue
      - file: book/errata
      - file: book/estimator
      - file: book/files
      - file: book/api
      - file: book/datasets
      - file: book/benchmarks
      - file: book/glossary
      - file: book/bibliography
  - caption: Teaching and writing
    chapters:
      - file: book/instructors
      - file: book/adding-a-chapter
