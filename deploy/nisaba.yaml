# The config of the Compose stack. docs/service.md explains each key.
version: 1
store: s3://nisaba/store

server:
  temporalUiUrl: http://localhost:8233

keys:
  - { name: operator, role: operator, keyVariable: OPERATOR_KEY }

repositories:
  # - url: https://github.com/OWNER/NAME
  #   secretVariable: HOOK_SECRET
  #   tokenVariable: FORGE_TOKEN
  #   formats: [web, site, pdf]
  #   publish: s3://nisaba/public
