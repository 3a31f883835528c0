<container xmlns="https://openstax.org/namespaces/book-container" version="1">
  <book slug="{{slug}}" style="{{style}}" href="../collections/{{slug}}.collection.xml"/>
</container>
