# docs/service.md explains each key.
version: 1
store: s3://BUCKET/store

server:
  publicUrl: https://nisaba.example.org

# The steps' containers count towards the memory of the engine's container in worker.yaml.
worker: { steps: 4, memoryMb: 7168, stepMemoryCapMb: 7168 }

keys:
  - { name: operator, role: operator, keyVariable: OPERATOR_KEY }

repositories:
  # - url: https://github.com/OWNER/NAME
  #   secretVariable: HOOK_SECRET
  #   tokenVariable: FORGE_TOKEN
  #   publish: s3://BUCKET/public
