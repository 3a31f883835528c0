<container xmlns="https://openstax.org/namespaces/book-container" version="1">
  <book slug="how-far" style="default" href="../collections/how-far.collection.xml"/>
</container>
