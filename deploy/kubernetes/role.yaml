# Only the workers talk to the cluster. They make the steps' pods, and hold those pods' input and output.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: nisaba-worker
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: nisaba-worker
rules:
  - { apiGroups: [""], resources: [pods], verbs: [create, get, list, watch, delete] }
  # A WebSocket begins with a GET, and newer clusters also ask for the right to create.
  - { apiGroups: [""], resources: [pods/attach], verbs: [get, create] }
  # Only for steps with an image of your own.
  - { apiGroups: [""], resources: [pods/log], verbs: [get] }
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: nisaba-worker
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: Role, name: nisaba-worker }
subjects:
  - { kind: ServiceAccount, name: nisaba-worker }
