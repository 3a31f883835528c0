extends: ap-physics-2e
