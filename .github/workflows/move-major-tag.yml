name: Move the major tag

on:
  release:
    types: [released] # Not pre-releases.

permissions: {}

concurrency: move-major-tag

jobs:
  move:
    name: Point v1 at the newest v1.x.y
    if: startsWith(github.event.release.tag_name, 'v1.')
    runs-on: ubuntu-latest
    permissions:
      contents: write # To move the tag.
    steps:
      - name: Move the tag
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        # The newest, not this release: a late fix for an older line must not move v1 back.
        run: |
          newest=$(gh release list --exclude-drafts --exclude-pre-releases --limit 1000 --json tagName --jq '.[].tagName' |
            grep -E '^v1\.[0-9]+\.[0-9]+$' | sort -V | tail -n 1)
          sha=$(gh api "repos/$GH_REPO/commits/$newest" --jq .sha)
          gh api --method PATCH "repos/$GH_REPO/git/refs/tags/v1" -f "sha=$sha" -F force=true ||
            gh api --method POST "repos/$GH_REPO/git/refs" -f ref=refs/tags/v1 -f "sha=$sha"
