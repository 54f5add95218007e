hostname: leaf-02
group: leaf
