# An example, which kustomization.yaml leaves out: it needs an adapter, such as prometheus-adapter, that offers
# max(nisaba_queue_backlog{queue="steps"}) as an external metric. With it, remove `replicas` from worker.yaml.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: nisaba-worker
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: nisaba-worker }
  minReplicas: 2
  maxReplicas: 12
  metrics:
    - type: External
      external:
        metric:
          name: nisaba_queue_backlog
          selector:
            matchLabels: { queue: steps }
        # One worker for as many waiting steps as it runs at once.
        target: { type: AverageValue, averageValue: "8" }
  behavior:
    # The backlog is 0 as soon as the workers keep up, so they leave slowly, one at a time.
    scaleDown:
      stabilizationWindowSeconds: 600
      policies:
        - { type: Pods, value: 1, periodSeconds: 300 }
