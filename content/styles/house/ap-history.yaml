notes:
  os-teacher: Teacher Support

exercises:
  $page: { number: { reset: group } }
  section: { number: { reset: group } }
