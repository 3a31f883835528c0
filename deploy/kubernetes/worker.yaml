apiVersion: apps/v1
kind: Deployment
metadata:
  name: nisaba-worker
spec:
  replicas: 2
  # All new workers start before an old one leaves, since an old one takes no new builds once the first new one is up.
  strategy:
    rollingUpdate: { maxSurge: 100%, maxUnavailable: 0 }
  selector:
    matchLabels: { app: nisaba-worker }
  template:
    metadata:
      labels: { app: nisaba-worker }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "8080" }
    spec:
      serviceAccountName: nisaba-worker
      enableServiceLinks: false
      # Longer than twice worker.drainSeconds: an old worker first finishes its version's builds, and then its steps.
      terminationGracePeriodSeconds: 630
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: worker
          image: nisaba
          args: [worker, --port, "8080", --host, 0.0.0.0]
          env:
            # The steps' pods belong to this one, so the cluster deletes them with it.
            - { name: NISABA_POD_NAME, valueFrom: { fieldRef: { fieldPath: metadata.name } } }
            - { name: NISABA_POD_UID, valueFrom: { fieldRef: { fieldPath: metadata.uid } } }
            - { name: NISABA_POD_NAMESPACE, valueFrom: { fieldRef: { fieldPath: metadata.namespace } } }
          envFrom:
            - configMapRef: { name: nisaba-environment }
            - secretRef: { name: nisaba-worker }
          ports:
            - { name: http, containerPort: 8080 }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 90
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            timeoutSeconds: 5
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 10
          # It checks each step's output, and publishes.
          resources:
            requests: { cpu: "1", memory: 2Gi }
            limits: { memory: 6Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: config, mountPath: /etc/nisaba, readOnly: true }
            - { name: home, mountPath: /var/lib/nisaba }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: config, configMap: { name: nisaba-config } }
        - { name: home, emptyDir: {} }
        - { name: tmp, emptyDir: {} }
