- id: trigls
  name: trigls
  description: Check the trigonometry in Markdown and LaTeX
  entry: trigls check
  language: rust
  files: '(?i)\.(md|markdown|mdx|qmd|rmd|tex|ltx)$'
  require_serial: true
