# docs/settings.md and docs/service.md explain each key.
version: 1
store: s3://BUCKET/store

server:
  publicUrl: https://nisaba.example.org

runner: kubernetes
kubernetes:
  # What `nisaba images push` was given.
  registry: registry.example.org/nisaba
worker: { steps: 8, drainSeconds: 300 }

keys:
  - { name: operator, role: operator, keyVariable: OPERATOR_KEY }

repositories:
  # - url: https://github.com/OWNER/NAME
  #   secretVariable: HOOK_SECRET
  #   tokenVariable: FORGE_TOKEN
  #   publish: s3://BUCKET/public
