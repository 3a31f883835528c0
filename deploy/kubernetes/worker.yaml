apiVersion: apps/v1
kind: Deployment
metadata:
  name: nisaba-worker
spec:
  replicas: 3
  selector:
    matchLabels: { app: nisaba-worker }
  template:
    metadata:
      labels: { app: nisaba-worker }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "8080" }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # Longer than worker.drainSeconds.
      terminationGracePeriodSeconds: 150
      securityContext: { fsGroup: 1000 }
      initContainers:
        # As a sidecar, the engine starts before the worker and stops after it has drained.
        - name: engine
          image: docker:28-dind
          restartPolicy: Always
          # Naming dockerd keeps the image from opening a TCP port, which a step could reach.
          args: [dockerd, --host=unix:///run/engine/docker.sock, --group=1000]
          securityContext: { privileged: true }
          startupProbe:
            exec: { command: [docker, --host=unix:///run/engine/docker.sock, version] }
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 60
          resources:
            requests: { cpu: "3", memory: 8Gi }
            limits: { memory: 8Gi }
          volumeMounts:
            - { name: socket, mountPath: /run/engine }
            - { name: images, mountPath: /var/lib/docker }
            # At the same path as in the worker, which has the engine mount folders below it.
            - { name: home, mountPath: /var/lib/nisaba }
      containers:
        - name: worker
          image: nisaba
          args: [worker, --port, "8080", --host, 0.0.0.0]
          env:
            - { name: DOCKER_HOST, value: "unix:///run/engine/docker.sock" }
          envFrom:
            - configMapRef: { name: nisaba-environment }
            - secretRef: { name: nisaba-worker }
          ports:
            - { name: http, containerPort: 8080 }
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            timeoutSeconds: 5
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            initialDelaySeconds: 30
            timeoutSeconds: 10
          resources:
            requests: { cpu: "1", memory: 2Gi }
            limits: { memory: 4Gi }
          securityContext:
            runAsNonRoot: true
            runAsUser: 1000
            runAsGroup: 1000
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: config, mountPath: /etc/nisaba, readOnly: true }
            - { name: socket, mountPath: /run/engine }
            - { name: home, mountPath: /var/lib/nisaba }
      volumes:
        - { name: config, configMap: { name: nisaba-config } }
        - { name: socket, emptyDir: {} }
        - { name: images, emptyDir: {} }
        - { name: home, emptyDir: {} }
