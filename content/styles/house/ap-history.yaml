notes:
  os-teacher: Teacher Support
