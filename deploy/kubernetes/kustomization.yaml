# Nisaba beside a Temporal cluster and a bucket that exist already. See docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: nisaba
resources: [namespace.yaml, role.yaml, network-policy.yaml, server.yaml, worker.yaml, gc.yaml]
images:
  - { name: nisaba, newName: registry.example.org/nisaba, newTag: 0.1.0 }
# The generated names change with the content, so a change restarts the pods.
configMapGenerator:
  - name: nisaba-config
    files: [nisaba.yaml]
  - name: nisaba-environment
    literals:
      - NISABA_CONFIG=/etc/nisaba/nisaba.yaml
      - TEMPORAL_ADDRESS=temporal-frontend.temporal:7233
      # Temporal's Helm chart creates no namespace unless it is asked to.
      - TEMPORAL_NAMESPACE=nisaba
      - AWS_REGION=us-east-1
