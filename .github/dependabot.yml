# The pins of Python, pip and uv are refresh.yml's. CONTRIBUTING.md says what to do with these pull requests.
version: 2
updates:
  - package-ecosystem: npm
    directory: /
    schedule:
      interval: monthly
    cooldown:
      default-days: 7
    groups:
      # A major version comes alone, since it may need work or a newer Node.
      npm:
        update-types: [minor, patch]
    ignore:
      # 7 breaks ncc, ts-jest and typescript-eslint.
      - dependency-name: typescript
        versions: ['>=7']
      # The rest are held for Node 20, the oldest that "engines" allows. The first three are the "overrides".
      - dependency-name: '@octokit/core'
      - dependency-name: '@octokit/graphql'
      - dependency-name: '@octokit/request'
      - dependency-name: '@renovatebot/pep440'
        versions: ['>=5']
      - dependency-name: '@types/node'
        versions: ['>=21']
      - dependency-name: dependency-cruiser
        versions: ['>=18']

  - package-ecosystem: github-actions
    directory: /
    schedule:
      interval: monthly
    cooldown:
      default-days: 7
    groups:
      actions:
        patterns: ['*']

  # The linters and act, in linters.txt and tools.txt. Another zig would build other stubs, so that is moved by hand.
  - package-ecosystem: pip
    directory: /.ci
    exclude-paths: [debian-packages.txt, windows/**]
    schedule:
      interval: monthly
    cooldown:
      default-days: 7
    groups:
      tools:
        patterns: ['*']
    ignore:
      - dependency-name: ziglang
