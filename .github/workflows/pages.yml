# Publishes the site. First choose Settings → Pages → Source → GitHub Actions.
name: Site

on:
  workflow_dispatch:
    inputs:
      lang:
        description: The language
        type: choice
        options: [en, uk, ru]
      course:
        description: The folder of your own course in this repository, if any
        type: string

permissions:
  contents: read
  pages: write
  id-token: write

concurrency: pages

jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: python run.py site --out site --lang "$SITE_LANG"
        env:
          SITE_LANG: ${{ inputs.lang }}
          RELKIT_COURSE: ${{ inputs.course }}
      - uses: actions/upload-pages-artifact@v3
        with:
          path: site
      - id: deploy
        uses: actions/deploy-pages@v4
