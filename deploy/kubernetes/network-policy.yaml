# Nothing may reach a step's pod. It may reach only the store, which the container beside the step needs, and DNS.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: nisaba-steps
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: nisaba-step }
  policyTypes: [Ingress, Egress]
  egress:
    - to:
        # Replace this with your store's addresses, such as those of an S3 endpoint in your network.
        - ipBlock: { cidr: 192.0.2.0/24 }
      ports:
        - { protocol: TCP, port: 443 }
    - to:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: kube-system }
          podSelector:
            matchLabels: { k8s-app: kube-dns }
      ports:
        - { protocol: UDP, port: 53 }
        - { protocol: TCP, port: 53 }
---
# The steps that fetch may also reach the internet. Add your forge or your proxy if it has a private address.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: nisaba-fetching-steps
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: nisaba-step, nisaba/network: open }
  policyTypes: [Egress]
  egress:
    - to:
        - ipBlock:
            cidr: 0.0.0.0/0
            except: [10.0.0.0/8, 100.64.0.0/10, 169.254.0.0/16, 172.16.0.0/12, 192.168.0.0/16]
