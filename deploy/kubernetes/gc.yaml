apiVersion: batch/v1
kind: CronJob
metadata:
  name: nisaba-gc
spec:
  schedule: "17 3 * * *"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      template:
        spec:
          restartPolicy: Never
          automountServiceAccountToken: false
          enableServiceLinks: false
          securityContext:
            runAsNonRoot: true
            runAsUser: 1000
            runAsGroup: 1000
            fsGroup: 1000
            seccompProfile: { type: RuntimeDefault }
          containers:
            - name: gc
              image: nisaba
              args: [gc, --older-than, 30d]
              envFrom:
                - configMapRef: { name: nisaba-environment }
                - secretRef: { name: nisaba-worker }
              resources:
                requests: { cpu: 250m, memory: 1Gi }
                limits: { memory: 6Gi }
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
