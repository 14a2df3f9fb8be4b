- id: trigls
  name: trigls
  description: Check the trigonometry in documents
  entry: trigls check --no-follow
  language: rust
  files: '(?i)\.(md|markdown|mdx|qmd|rmd|jmd|tex|ltx|rnw|ipynb|ptx|xml|rst)$'
  require_serial: true
