name: trigls
description: Check the trigonometry in Markdown, LaTeX, notebooks, PreTeXt and reStructuredText
branding:
  icon: check-circle
  color: blue
inputs:
  paths:
    description: The files and folders to check, one a line
    default: .
  baseline:
    description: A file from `trigls check --write-baseline`, whose findings are not reported
    default: ""
runs:
  using: composite
  steps:
    - shell: bash
      env:
        DOCUMENTS: ${{ inputs.paths }}
        BASELINE: ${{ inputs.baseline }}
        ACTION_REF: ${{ github.action_ref }}
        ACTION_REPOSITORY: ${{ github.action_repository }}
        GH_TOKEN: ${{ github.token }}
      run: bash "$GITHUB_ACTION_PATH/packaging/action.sh"
