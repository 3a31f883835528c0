apiVersion: apps/v1
kind: Deployment
metadata:
  name: nisaba-server
spec:
  replicas: 2
  selector:
    matchLabels: { app: nisaba-server }
  template:
    metadata:
      labels: { app: nisaba-server }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "8080" }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: server
          image: nisaba
          args: [serve, --no-worker, --host, 0.0.0.0]
          envFrom:
            - configMapRef: { name: nisaba-environment }
            - secretRef: { name: nisaba-server }
          ports:
            - { name: http, containerPort: 8080 }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 90
          # Not /readyz: without Temporal a server still shows builds, and must go on accepting pushes.
          readinessProbe:
            httpGet: { path: /healthz, port: http }
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 10
          lifecycle:
            # The Service needs a moment to stop sending requests here.
            preStop:
              exec: { command: [sleep, "5"] }
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { memory: 4Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: config, mountPath: /etc/nisaba, readOnly: true }
            - { name: home, mountPath: /var/lib/nisaba }
      volumes:
        - { name: config, configMap: { name: nisaba-config } }
        - { name: home, emptyDir: {} }
---
apiVersion: v1
kind: Service
metadata:
  name: nisaba-server
spec:
  selector: { app: nisaba-server }
  ports:
    - { name: http, port: 80, targetPort: http }
